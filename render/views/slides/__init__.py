"""A deck: a page for each step, on which nothing moves and no text is small."""
