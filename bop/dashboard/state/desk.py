"""All of one tab's work as one immutable value. A method that gives a desk is an *action*: it is pure.

An action on some work names that work's origin, so one that comes late cannot touch the next graph.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from bop.errors import InputError
from bop.graph import Graph
from bop.graph.units import moved, theta_decades
from bop.io.read import Reading
from bop.viewer import editing, opening
from bop.viewer.settings import Settings
from bop.viewer.study import Study, digest_of
from bop.work import inline
from bop.work.model import DRAFT, Pinned, Source, Work, title_of
from bop.work.piece import Piece


@dataclass(frozen=True)
class Desk:
    """`pieces` are by origin, and `upload` is the origin of the one that the setting graph=upload means.

    `messages` are yet to be shown, each as a 'warning' or a 'toast'. `guessed` is the origin of the piece
    that was begun by guessing which of two files is the graph. `step` counts the steps of the lesson from 1,
    and is None outside it.
    """

    settings: Settings = field(default_factory=Settings)
    pieces: Mapping[tuple, Piece] = field(default_factory=dict)
    upload: tuple = ()
    lassoed: tuple[str, ...] = ()
    messages: tuple[tuple[str, str], ...] = ()
    guessed: tuple = ()
    step: int | None = None

    def origin(self, name: str | None = None) -> tuple:
        """The key in `pieces` of the graph with this name, by default the one in view.

        It stays the same when an upload is read with other guesses, or a planted graph gets another mixing.
        """
        name = name or self.settings.graph
        sizes = (getattr(self.settings, each) for each in opening.KEEPS_LABELS if name == "planted")
        return self.upload if name == "upload" else (name, *sizes)

    def piece(self, origin: tuple | None = None) -> Piece:
        origin = self.origin() if origin is None else origin
        return self.pieces.get(origin) or Piece(Work(Source(origin)))

    def graph(self, name: str | None = None) -> Graph:
        """The graph with this name, by default the one in view, without the user's edits and labels."""
        if isinstance(read := self.piece(self.origin(name)).reading, Reading):
            return read.graph
        return opening.from_catalogue(name or self.settings.graph, self.settings)

    def study(self, name: str | None = None, shape: opening.Shaper = opening.shaped) -> Study:
        """The study of the graph in view, with the desk's settings and selection.

        Given a `name`, it is of that whole graph instead, with the work that was done on it.
        """
        if name is not None:
            settings = Settings(graph=name, undirected=self.settings.undirected)
            return opening.study_of(self.graph(name), settings, self.piece(self.origin(name)))
        selected = self.lassoed if self.settings.node is None else [self.settings.node]
        return opening.study_of(self.graph(), self.settings, self.piece(), selected, shape)

    @property
    def decades(self) -> int:
        """The unit of cost that θ is in. Only an upload's costs can be far from 1."""
        return theta_decades(self.graph()) if self.settings.graph == "upload" and self.upload else 0

    @property
    def token(self) -> str:
        """Names the current graph in the viewer's reports."""
        return digest_of(self.origin())[:8]

    def link(self, page: str = "") -> dict[str, str]:
        """The parameters of the address that reopens this desk on this page.

        They name only the work that the page shows, so that sharing a link never shares another upload.
        """
        shown, work = [self.origin()], self.piece().work
        if page == "Upload":
            shown += [self.upload, DRAFT]
        if page == "Compare" and self.settings.view == "several":
            shown += map(self.origin, self.settings.graphs)
        ids = ",".join(saved.id for origin in dict.fromkeys(shown) if (saved := self.piece(origin).saved))
        spelt = inline.spelt(work if self.settings.pin else replace(work, pinned=Pinned()))
        others = {"work": ids, "step": str(self.step or "")}
        return self.settings.link() | spelt | {name: text for name, text in others.items() if text}

    def put(self, **settings: Any) -> "Desk":
        return replace(self, settings=replace(self.settings, **settings))

    def with_message(self, text: str, kind: str = "warning") -> "Desk":
        return replace(self, messages=(*self.messages, (kind, text)))

    def with_piece(self, piece: Piece) -> "Desk":
        return replace(self, pieces={**self.pieces, piece.work.origin: piece})

    def without(self, origin: tuple) -> "Desk":
        return replace(self, pieces={each: piece for each, piece in self.pieces.items() if each != origin})

    def with_piece_closed(self, origin: tuple) -> "Desk":
        """Without this piece. If it is the upload in view, the first graph takes its place."""
        desk = self
        if origin == self.origin() == self.upload:
            said = f"The graph is now {title_of(Settings.graph)}."
            desk = self.with_graph(graph=Settings.graph).with_message(said, "toast")
        return replace(desk.without(origin), upload=() if origin == self.upload else self.upload)

    def with_selection(self, names: list[str]) -> "Desk":
        lassoed = tuple(names) if len(names) > 1 else ()
        return replace(self, lassoed=lassoed).put(node=names[0] if len(names) == 1 else None)

    def with_graph(self, upload: tuple = (), **settings: Any) -> "Desk":
        """Go to another graph, without the last one's own settings. θ keeps its place on the slider."""
        desk = replace(self.without(DRAFT), upload=upload) if upload else self
        if desk.upload != self.upload:
            desk = desk.put(revised="revised" in desk.piece(upload).link)
        desk = desk.put(around=None, undirected=False, search="", pin=None, **settings).with_selection([])
        if self.settings.pin is not None:
            desk = desk.with_message("The pinned view was of the last graph, so it is unpinned.", "toast")
        return desk.with_theta_like(self)

    def with_theta_like(self, before: "Desk") -> "Desk":
        """Keep the θ slider where it stood on the desk `before`, even if costs now have another unit."""
        return self.put(theta=moved(before.settings.theta, self.decades - before.decades))

    def with_piece_changed(self, origin: tuple, change: Callable[..., Piece], *values: Any) -> "Desk":
        """Apply a method of `Piece`. A selected node that goes with the change is let go."""
        if origin[0] == "upload" and origin not in self.pieces:  # It has been deleted meanwhile.
            return self
        piece = change(self.piece(origin), *values)
        was, now = self.piece(origin).work.edits.changes, piece.work.edits.changes
        gone = origin == self.origin() and self.settings.node in {*was.added} - {*now.added} | {*now.dropped}
        return self.with_piece(piece).with_selection([]) if gone else self.with_piece(piece)

    def with_report(self, report: Mapping[str, Any]) -> "Desk":
        """Do what the user did in the viewer. A slider whose θ is in another unit says so in `decades`."""
        desk = replace(self, settings=self.settings.updated(report.get("settings", {}))[0])
        if decades := report.get("decades"):
            desk = desk.put(theta=moved(desk.settings.theta, int(decades)))
        if "selected" in report:
            desk = desk.with_selection([str(name) for name in report["selected"]])
        if report.get("on") != desk.token:
            return desk
        if "edit" in report:
            try:
                changes = editing.after(report["edit"], desk.graph(), desk.settings, desk.piece().work)
            except InputError as error:
                return desk.with_message(str(error), "toast")
            desk = desk.with_piece_changed(desk.origin(), lambda piece: piece.editing(changes=changes))
        if "undo" in report:
            desk = desk.with_piece_changed(desk.origin(), Piece.undone)
        if "pin" in report:
            settings = desk.settings.with_pin() if report["pin"] else replace(desk.settings, pin=None)
            desk = replace(desk, settings=settings).with_piece_changed(
                desk.origin(), Piece.pinning, report["pin"]
            )
        return desk
