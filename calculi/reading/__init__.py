"""Finds the mathematics in an answer: text, passages without markup, tokens, findings. It judges nothing."""
