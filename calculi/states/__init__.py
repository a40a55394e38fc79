"""What the calculi with a trail share: their state, its reduct, side conditions and linear resolution."""
