"""Views of a trail: graphs, cuts and the tables of a search."""
