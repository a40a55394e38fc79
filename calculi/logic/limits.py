"""How much input the readers take. Each limit is far above what a course brings."""

MAX_INPUT_SIZE = 10_000_000
"""Characters of a formula."""

MAX_FILE_SIZE = 200_000_000
"""Bytes of a file. A run is much longer than its formula, and what we write we must read."""

MAX_LINES = 3_000_000
"""Of a derivation or a proof."""

MAX_JSON_ITEMS = 10_000_000
"""Commas and opening brackets in a log. Each costs memory once it is parsed."""

MAX_SYMBOLS = 500_000
"""Names, connectives, brackets and commas. DIMACS and the notation <[1,-2], [3]> are exempt."""

MAX_DECLARED_ATOMS = 200_000
"""Atoms in a DIMACS header. Each takes memory even if no clause holds it."""

MAX_DISTRIBUTED_CLAUSES = 100_000
"""Clauses that distribution makes. Those that were written as clauses do not count."""

MAX_DISTRIBUTED_LITERALS = 2_000_000
"""Literals in the clauses that distribution makes, before repeats within a clause are dropped."""

MAX_NNF_LITERALS = 200_000
"""Of a negation normal form, which doubles with each nested equivalence."""
