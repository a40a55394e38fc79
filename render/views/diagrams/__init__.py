"""Views of decision diagrams and circuits."""
