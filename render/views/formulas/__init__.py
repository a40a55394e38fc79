"""Views of the calculi on syntax trees."""
