"""Where what is slow to make or fetch is kept between runs."""

import os
from pathlib import Path

CACHE_VARIABLE = "CALCULI_CACHE_DIR"


def cache_folder() -> Path:
    import platformdirs

    return Path(os.environ.get(CACHE_VARIABLE) or platformdirs.user_cache_dir("sat-calculi", appauthor=False))
