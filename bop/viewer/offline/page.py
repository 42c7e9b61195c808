"""The text of the file: its frames, Plotly and the viewer's modules, none of which needs a network.

The frames travel as base64, so no name in them can end a script or start a tag.
"""

import base64
import gzip
import json
import re
from html import escape
from pathlib import Path

from plotly.offline import get_plotlyjs

from bop import __version__
from bop.catalogue.datasets import datasets
from bop.support.cache import CACHE
from bop.viewer import prose
from bop.viewer.images import Album, Image
from bop.viewer.lesson import Lesson
from bop.viewer.offline import course, tables
from bop.viewer.study import Study

HOLDS_LABELS = "The file holds every node's name and known class, the hidden labels too."
HOLDS_ANSWERS = f"{HOLDS_LABELS} It also holds the answers to the questions."
_MADE_WITH = f"Made with Bag-of-Paths Explorer {__version__}, after Lebichot et al., arXiv:1210.4276."

_HERE = Path(__file__).parent
_VIEWER = _HERE.with_name("browser")
# If no script may run, the page's own words stand. This tells the other causes of a missing picture apart.
_WATCHER = """{
  const waiting = document.getElementById("waiting"), barred = waiting.textContent;
  const isRecent = window.DecompressionStream && HTMLScriptElement.supports?.("importmap");
  waiting.textContent = isRecent ? "Loading the picture…" : "The picture needs a browser from 2023 or later.";
  addEventListener("securitypolicyviolation", ({ effectiveDirective }) => {
    if (effectiveDirective.startsWith("script-src")) waiting.textContent = barred;
  });
}"""
_PAGE = """<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title} · Bag-of-Paths Explorer</title>
<link rel="icon" href="data:,">
<style>{style}</style>
<script type="importmap">{modules}</script>
</head>
<body>
<main>
<header><h1>{title}</h1><div id="words">{notes}</div></header>
<div id="picture">
<p id="waiting">This page's scripts are barred here, by the site that shows it or by the browser's settings.
Download the file and open it by itself.</p>
<script>{watcher}</script>
</div>
<div id="controls">
<div id="sliders"></div>
<div id="finding"><button id="best" hidden></button><select aria-label="Find a node"></select></div>
<p id="remark" role="status"></p><div id="node"></div><div id="aside"></div>
</div>
<div id="instead" hidden><h3></h3><div></div><p></p></div>
<div id="bars"></div>
<footer id="about">{about}</footer>
</main>
<script type="text/plain" id="tables">{tables}</script>
<script type="text/plain" id="plotly">{plotly}</script>
<script type="module">import "bop/page.js";</script>
</body>
</html>
"""


def page(
    study: Study, title: str, notes: str | None = None, folder: Path | None = None
) -> tuple[str, list[str]]:
    """The HTML, and warnings. `notes` are Markdown with images in `folder`, in place of our own words."""
    renderer = prose.Renderer(Album(folder))
    words = renderer.html(prose.parse(_explanation(study) if notes is None else notes))
    said = [
        ("Click a bar to use its method, or a node to see its class." if study.revealed.count() else ""),
        tables.offer(study),
        (HOLDS_LABELS if study.data.labels.count() else ""),
    ]
    words = f'<div class="bop-prose" tabindex="0">{words}</div>'
    return _file(course.of_study(study), title, words, said, renderer.album.images), renderer.warnings


def lesson_page(lesson: Lesson, title: str, study_of: course.Opener) -> tuple[str, list[str]]:
    """The HTML of a whole lesson, and a warning for each thing that it lacks."""
    content = course.of_lesson(lesson, study_of)
    return _file(content, title, "", [HOLDS_ANSWERS], lesson.images), content.warnings


def _credits(names: list[str]) -> list[str]:
    used = [datasets()[name] for name in dict.fromkeys(names) if name in datasets()]
    titles: dict[str, list[str]] = {}
    for each in used:
        titles.setdefault(f"{each.credit} {each.terms}", []).append(each.title)
    return [f"{', '.join(each)}: {credit}" for credit, each in titles.items()]


def _file(found: course.Course, title: str, words: str, said: list[str], images: dict[str, Image]) -> str:
    rest = {"tables": found.tables, "openings": found.openings, "steps": found.steps}
    addresses = {name: image.address for name, image in images.items()}
    content = json.dumps(rest | {"images": addresses}, separators=(",", ":"), allow_nan=False)
    content = f'{{"parts":[{",".join(found.parts.places)}],{content[1:]}'  # The parts are JSON already.
    credits = "".join(f"<li>{escape(each)}</li>" for each in _credits(found.graphs))
    about = f"<p>{escape(' '.join(filter(None, [*said, _MADE_WITH])))}</p>"
    return _PAGE.format(
        title=escape(title).encode(errors="replace").decode(),
        notes=words,
        about=about
        + (f"<details><summary>The data</summary><ul>{credits}</ul></details>" if credits else ""),
        style="".join(
            sheet.read_text(encoding="utf-8") for sheet in (_VIEWER / "viewer.css", _HERE / "page.css")
        ),
        modules=json.dumps({"imports": _modules()}),
        watcher=_WATCHER,
        tables=_packed(content),
        plotly=CACHE.get("plotly.js", lambda: _packed(get_plotlyjs())),
    )


def _explanation(study: Study) -> str:
    sizes = (
        "A node's size is its **betweenness**: how much paths pass through it. "
        "**θ** sets how far they wander."
    )
    if not study.revealed.count():
        return sizes
    return (
        "Squares have a known class. The bag-of-paths method, **BoP**, gives every other node the class "
        f"whose squares it lies between most. {sizes}"
    )


def _modules() -> dict[str, str]:
    """Each module as a data address. Such an address has no folder, so imports go by the import map."""
    found = {}
    for path in (*sorted(_VIEWER.glob("*.js")), *sorted(_HERE.glob("*.js"))):
        code = re.sub(r'from "(?:\./|\.\./browser/)', 'from "bop/', path.read_text(encoding="utf-8"))
        found[f"bop/{path.name}"] = f"data:text/javascript;base64,{base64.b64encode(code.encode()).decode()}"
    return found


def _packed(text: str) -> str:
    return base64.b64encode(gzip.compress(text.encode(), 6, mtime=0)).decode()
