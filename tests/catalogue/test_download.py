"""Downloads, against a server on this machine."""

import hashlib
import io
import socket
import threading
from dataclasses import replace
from http.server import BaseHTTPRequestHandler, HTTPServer

import numpy as np
import pytest
from scipy.io import savemat

import bop
from bop.catalogue.datasets import datasets
from bop.support import progress

NAME = "myimdb.mat"


@pytest.fixture
def content(monkeypatch):
    """A file shaped like the paper's, in the catalogue under the name imdb. Its uint8 sums overflow."""
    file = io.BytesIO()
    adjacency = (200 * (1 - np.eye(400))).astype(np.uint8)
    savemat(file, {"Docr": adjacency, "classeo": np.repeat([[1], [2]], 200, axis=0)})
    digest = hashlib.sha256(file.getvalue()).hexdigest()
    monkeypatch.setitem(datasets(), "imdb", replace(datasets()["imdb"], sha256=digest))
    return file.getvalue()


@pytest.fixture
def server(content, monkeypatch):
    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            served.asked.append(self.path)
            self.send_response(served.status)
            self.send_header("Content-Length", str(len(content)))
            self.end_headers()
            self.wfile.write(served.body)

        def log_message(self, *_):
            pass

    with HTTPServer(("127.0.0.1", 0), Handler) as served:
        served.asked, served.status, served.body = [], 200, content
        threading.Thread(target=served.serve_forever, args=(0.01,), daemon=True).start()
        monkeypatch.setenv("BOP_DATA_URL", f"http://127.0.0.1:{served.server_port}")
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        yield served
        served.shutdown()


def assert_refused(folder, cause):
    with pytest.raises(bop.InputError, match=cause) as refusal:
        bop.load_dataset("imdb")
    assert f"put it at {folder / NAME}" in str(refusal.value)


def test_a_file_is_downloaded_once_with_progress(server, tmp_path, monkeypatch):
    monkeypatch.setattr("bop.support.progress._INTERVAL", 0)
    told = []
    with progress.listen(lambda *report: told.append(report)):
        graph = bop.load_dataset("imdb")
    assert graph.adjacency.sum() == 200 * 400 * 399
    assert graph.labels.value_counts().to_dict() == {"low revenue": 200, "high revenue": 200}
    assert {text for _, text in told} == {f"Downloading {NAME}"}
    assert any(0 < share < 1 for share, _ in told)
    assert bop.load_dataset("IMDb").fingerprint == graph.fingerprint
    assert server.asked == [f"/{NAME}"]
    assert [path.name for path in (tmp_path / "data").iterdir()] == [NAME]


@pytest.mark.parametrize(
    ("fault", "cause"), [("short", "broke off"), ("corrupt", "checksum is wrong"), ("missing", "status 404")]
)
def test_a_failed_download_leaves_no_file(server, content, tmp_path, fault, cause):
    server.status = 404 if fault == "missing" else 200
    server.body = {"short": content[:1000], "corrupt": content[::-1], "missing": b""}[fault]
    assert_refused(tmp_path / "data", cause)
    assert not any((tmp_path / "data").iterdir())
    server.status, server.body = 200, content
    assert len(bop.load_dataset("imdb")) == 400


def test_a_download_that_the_user_stops_leaves_no_file(server, tmp_path, monkeypatch):
    def stop(share, _):
        if share > 0.3:
            raise KeyboardInterrupt

    monkeypatch.setattr("bop.support.progress._INTERVAL", 0)
    with pytest.raises(KeyboardInterrupt), progress.listen(stop):
        bop.load_dataset("imdb")
    assert not any((tmp_path / "data").iterdir())


def test_offline(tmp_path, monkeypatch):
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        monkeypatch.setenv("BOP_DATA_URL", f"http://127.0.0.1:{closed.getsockname()[1]}")
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        assert_refused(tmp_path / "data", "no connection")


def test_a_file_in_place_is_used_and_a_damaged_one_is_left_alone(server, content, tmp_path):
    path = tmp_path / "data" / NAME
    path.parent.mkdir()
    path.write_bytes(content)
    assert len(bop.load_dataset("imdb")) == 400
    path.write_bytes(content[:-1])
    assert_refused(path.parent, "damaged")
    assert path.read_bytes() == content[:-1]
    assert server.asked == []


def test_a_tls_failure_is_called_one(server, tmp_path, monkeypatch):
    monkeypatch.setenv("BOP_DATA_URL", f"https://127.0.0.1:{server.server_port}")
    assert_refused(tmp_path / "data", "TLS")


def test_other_accounts_can_read_a_download(server, tmp_path):
    bop.load_dataset("imdb")
    assert (tmp_path / "data" / NAME).stat().st_mode & 0o044 == 0o044
