import os

import pytest


@pytest.fixture(autouse=True, scope="session")
def _own_cache(tmp_path_factory):
    """Keeps the tests out of the user's cache."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("CALCULI_CACHE_DIR", str(tmp_path_factory.mktemp("cache")))
        yield


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    """Where every tool is meant to be installed, a skip would hide that one is missing."""
    report = yield
    if report.skipped and os.environ.get("CALCULI_NO_SKIPS"):
        report.outcome, report.longrepr = "failed", f"skipped, which is not allowed here: {report.longrepr}"
    return report


def pytest_collection_modifyitems(items):
    """The browser's tests are the longest. At the end they would leave the other workers idle."""
    items.sort(key=lambda item: "browser" not in item.fixturenames)
