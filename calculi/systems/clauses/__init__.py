"""The calculi that change a set of clauses."""
