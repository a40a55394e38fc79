"""The calculi that work on a syntax tree."""
