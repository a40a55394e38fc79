"""The calculi that reduce a graph."""
