import os

import pytest

# The tests run in two processes, whose BLAS threads would only compete. Their servers inherit this.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


@pytest.fixture(autouse=True)
def no_real_downloads(monkeypatch, tmp_path):
    """No test reads this user's cache or work, writes to them, or asks the real server."""
    monkeypatch.setenv("BOP_DATA_DIR", str(tmp_path / "data"))
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    monkeypatch.setenv("BOP_WORK_DIR", str(tmp_path / "work"))
    monkeypatch.setenv("BOP_DATA_URL", "nowhere://")
    monkeypatch.setenv("BOP_PLUGIN", "")


@pytest.fixture
def one_run_of_compare(monkeypatch):
    monkeypatch.setattr("bop.dashboard.panels.compare.experiment._plan", lambda: [(0.1, 0)])
