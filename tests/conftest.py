import pytest


@pytest.fixture(autouse=True)
def no_real_downloads(monkeypatch, tmp_path):
    """No test reads this user's cache, writes to it, or asks the real server."""
    monkeypatch.setenv("BOP_DATA_DIR", str(tmp_path / "data"))
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    monkeypatch.setenv("BOP_DATA_URL", "nowhere://")
