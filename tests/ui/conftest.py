import pytest

from bwcore.common.keeping import Recent


@pytest.fixture(autouse=True)
def _fresh_server(monkeypatch):
    """No test finds the results that another left for everyone."""
    for store in ("bwcore.ui.source._EXAMPLES", "bwcore.ui.draws._DRAWS"):
        monkeypatch.setattr(store, Recent(64))
