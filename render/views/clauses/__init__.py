"""Views of the calculi on clause sets."""
