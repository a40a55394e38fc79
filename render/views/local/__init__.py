"""Views of local search."""
