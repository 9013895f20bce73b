import os
from pathlib import Path

import pytest

BROWSER_TESTS = Path(__file__).parent / "browser"


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if item.path.is_relative_to(BROWSER_TESTS):
            item.add_marker(pytest.mark.xdist_group("browser"))


@pytest.fixture(scope="session")
def unavailable():
    """Call with a reason when an outside program is missing: the test skips, but in CI it fails."""

    def give_up(reason):
        if os.environ.get("CI"):
            pytest.fail(f"{reason}, and CI may not skip", pytrace=False)
        pytest.skip(reason)

    return give_up
