"""What all runs share: options, heuristics, strategies that go by roles, and the catalog of calculi."""
