"""Fetch the paper's data files, which the project may not ship, and keep them."""

import hashlib
import os
from pathlib import Path

from bop.errors import InputError
from bop.support.progress import part

ADDRESS = (
    "https://raw.githubusercontent.com/B-Lebichot/Research/65c0670f4a65e1a1a32bc3ddd9bbc80085d1db2b/"
    "Semi-Supervised%20Classification%20through%20the%20Bag-of-Paths%20Group%20Betweenness/Databases/"
)
_TIMEOUT = 15


def cache_folder() -> Path:
    """This user's cache folder for the project."""
    import pooch

    return Path(pooch.os_cache("bop-explorer"))


def data_folder() -> Path:
    """Where the files are kept: `BOP_DATA_DIR`, or the user's cache."""
    return Path(os.environ.get("BOP_DATA_DIR") or cache_folder()).expanduser()


def fetch(name: str, sha256: str) -> Path:
    """The path of a verified file, downloaded first if it is not there. `BOP_DATA_URL` names a mirror."""
    path = data_folder() / name
    url = (os.environ.get("BOP_DATA_URL") or ADDRESS).rstrip("/") + "/" + name
    advice = f"Download {url} and put it at {path}."
    try:
        if not path.exists():
            _download(url, sha256, path)
        elif hashlib.sha256(path.read_bytes()).hexdigest() != sha256:
            raise InputError(f"The file {name} is damaged: its checksum is wrong. {advice}")
    except InputError:
        raise
    except (OSError, ValueError) as error:
        raise InputError(f"Could not get {name}: {_cause(error)}. {advice}") from None
    return path


def _download(url: str, sha256: str, path: Path) -> None:
    """pooch writes to a temporary file, and moves it into place only once its checksum is right."""
    import pooch

    pooch.get_logger().setLevel("WARNING")
    path.parent.mkdir(parents=True, exist_ok=True)
    downloader = pooch.HTTPDownloader(progressbar=_Bar(path.name), chunk_size=2**15, timeout=_TIMEOUT)
    with part(0, 1, f"Downloading {path.name}"):
        pooch.retrieve(url, f"sha256:{sha256}", path.name, path.parent, downloader=downloader)
    path.chmod(0o644)  # A temporary file is private, but the folder may serve a whole lab.


def _cause(error: Exception) -> str:
    from requests import exceptions  # pooch's own dependency

    if (response := getattr(error, "response", None)) is not None and response.status_code >= 400:
        return f"the server answered with status {response.status_code}"
    for kinds, cause in (
        (exceptions.SSLError, "the secure connection (TLS) failed, perhaps over a certificate"),
        (exceptions.ProxyError, "the proxy refused it or cannot be reached"),
        (exceptions.Timeout, f"the server did not answer within {_TIMEOUT} seconds"),
        (exceptions.TooManyRedirects, "the server redirects without end"),
        (exceptions.ChunkedEncodingError, "the connection broke off"),
        (
            (exceptions.InvalidSchema, exceptions.MissingSchema, exceptions.InvalidURL),
            "the address is not valid",
        ),
        (exceptions.ConnectionError, "there is no connection to the server"),
        (exceptions.RequestException, f"the request failed ({type(error).__name__})"),
    ):
        if isinstance(error, kinds):
            return cause
    if isinstance(error, OSError):
        return f"the folder cannot be used ({error.strerror})"
    return "what arrived was damaged, for its checksum is wrong"


class _Bar:
    """What pooch expects of a progress bar."""

    def __init__(self, name: str) -> None:
        self.name, self.total, self.done = name, 0, 0

    def update(self, count: int) -> None:
        self.done += count
        share = min(self.done / self.total, 1) if self.total else 0
        with part(share, share):
            pass

    def reset(self) -> None:
        self.done = 0

    def close(self) -> None:
        self.reset()
