"""Answers that search for a model. `phrases` finds what a sentence says, and the acts weigh it in a state."""
