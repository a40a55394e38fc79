"""The tree of a derivation, which every calculus has."""
