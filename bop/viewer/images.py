"""The images of a teacher's Markdown. Only files in or under its own folder are read."""

import base64
import hashlib
from dataclasses import dataclass, field
from pathlib import Path
from urllib.parse import unquote, urlsplit
from xml.etree.ElementTree import Element, ParseError, tostring

from defusedxml import ElementTree

from bop.errors import InputError
from bop.support.limits import MAX_IMAGE_BYTES, MAX_IMAGES

_SIGNATURES = {b"\x89PNG\r\n": "png", b"\xff\xd8\xff": "jpeg", b"GIF8": "gif"}
_SVG = "{http://www.w3.org/2000/svg}"
_ACTIVE = {
    "script",
    "iframe",
    "embed",
    "object",
    "set",
    "animate",
    "meta",
}  # These can run or fetch something.


class ImageError(InputError):
    """One image cannot be shown. The text around it still can."""


@dataclass(frozen=True)
class Image:
    kind: str  # Its media type
    content: bytes = field(repr=False)

    @property
    def address(self) -> str:
        return f"data:{self.kind};base64,{base64.b64encode(self.content).decode()}"


@dataclass
class Album:
    """The images that one text has asked for so far, by a digest of their content."""

    folder: Path | None = None
    images: dict[str, Image] = field(default_factory=dict)
    _names: dict[Path, str] = field(default_factory=dict)

    def add(self, address: str) -> str:
        """Returns the image's name in `images`."""
        path = self._path(address)
        if path not in self._names:
            if len(self._names) == MAX_IMAGES:
                raise InputError(f"It has more than {MAX_IMAGES} images, which is the limit.")
            left = MAX_IMAGE_BYTES - sum(len(each.content) for each in self.images.values())
            if path.stat().st_size > left:
                raise InputError(
                    f"Its images have more than {MAX_IMAGE_BYTES // 10**6} MB, which is the limit."
                )
            try:
                image = _image(path.read_bytes())
            except OSError as error:
                raise ImageError(f"it cannot be read: {error.strerror}") from None
            self._names[path] = hashlib.sha256(image.content).hexdigest()[:16]
            self.images[self._names[path]] = image
        return self._names[path]

    def _path(self, address: str) -> Path:
        try:
            parts = urlsplit(address)
            if self.folder is None or parts.scheme or parts.netloc:
                raise ImageError("it is not a file beside the text")
            folder = self.folder.resolve()
            # Resolving follows symbolic links, so none of those leads out of the folder either.
            path = (folder / unquote(parts.path).replace("\\", "/")).resolve()
            if not path.is_relative_to(folder):
                raise ImageError("it lies outside the text's folder")
            if path.is_file():
                return path
        except ImageError:
            raise
        except (OSError, ValueError, RuntimeError):  # A name that no file can have, or a loop of links
            pass
        raise ImageError("there is no such file")


def _image(content: bytes) -> Image:
    """The content decides the kind, so no other file of the folder can pass for an image."""
    for start, kind in _SIGNATURES.items():
        if content.startswith(start):
            return Image(f"image/{kind}", content)
    if content[:4] + content[8:12] == b"RIFFWEBP":
        return Image("image/webp", content)
    try:
        if (root := ElementTree.fromstring(content)).tag == f"{_SVG}svg":
            return Image("image/svg+xml", tostring(_inert(root), "utf-8"))
    except (ParseError, ValueError, LookupError, RecursionError):
        pass
    raise ImageError("it is not PNG, JPEG, GIF, WebP or SVG")


def _inert(element: Element) -> Element:
    """Without scripts and links. An <img> would not run them, but the image in a tab of its own would."""
    for name, value in list(element.items()):
        local = name.rpartition("}")[2].lower()
        is_outward = local in ("href", "src", "action", "formaction") and not value.startswith(
            ("#", "data:image/")
        )
        if local.startswith("on") or is_outward:
            del element.attrib[name]
    element[:] = [_inert(each) for each in element if each.tag.rpartition("}")[2].lower() not in _ACTIVE]
    return element
