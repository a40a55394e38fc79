"""A reader for each kind of document. Each knows what is harmless, and names all else that it sees."""
