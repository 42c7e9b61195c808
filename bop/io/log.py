"""The record of one reading: each decision under its keyword, and what there is to say about the file."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from numbers import Integral
from types import MappingProxyType
from typing import Any

import numpy as np
import pandas as pd

from bop.errors import InputError
from bop.io.plan import Choice, Plan, ReadError, RowError, Verdict
from bop.io.tables.grid import Grid
from bop.support.doubts import Doubt, DoubtKind
from bop.support.phrases import counted, examples, shown

# A label file has its own keyword for each of these, such as `label_header`.
_FOR_EACH_FILE = ("encoding", "separator", "repairs", "sheet", "table", "skip_rows", "header", "row_names")
_PREVIEW_ROWS, _PREVIEW_LEFT, _PREVIEW_RIGHT = 10, 25, 5


@dataclass(frozen=True)
class Log:
    """Entries are only ever added. `replace(log, file="label file")` writes to the same record.

    `formerly` has the keywords for what earlier releases guessed, where that was something else.
    `found` has what else the files offer: `features`, `features_taken`, `class_candidates`, a `node_sheet`,
    and an ARFF table's `last_nominal` attribute.
    With `as_before`, the guesses are those of release 1.3.0, which work saved until then needs.
    """

    keywords: Mapping[str, Any]
    file: str = ""
    choices: dict[str, Choice] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    doubts: list[Doubt] = field(default_factory=list)
    previews: dict[str, pd.DataFrame] = field(default_factory=dict)
    formerly: dict[str, Any] = field(default_factory=dict)
    found: dict[str, Any] = field(default_factory=dict)
    as_before: bool = False

    @property
    def plan(self) -> Plan:
        """The decisions so far."""
        return MappingProxyType({keyword: choice.value for keyword, choice in self.choices.items()})

    def own(self, keyword: str) -> str:
        """The keyword as it is spelt for this file."""
        return f"label_{keyword}" if self.file and keyword in _FOR_EACH_FILE else keyword

    def given(self, keyword: str) -> Any:
        """What the user set, or None."""
        return self.keywords.get(self.own(keyword))

    def decide(self, keyword: str, label: str, options: Mapping[Any, str], judge: Callable[[], Any]) -> Any:
        """The user's value for `keyword`. Only without one is `judge` asked, for a value or a `Verdict`."""
        if (given := self.given(keyword)) is not None:
            self._record(keyword, label, None, options)  # So that a refusal still offers the options.
            return self._record(keyword, label, self._option(keyword, given, options), options)
        verdict = found if isinstance(found := judge(), Verdict) else Verdict(found)
        best = bool(verdict.best) if isinstance(verdict.best, np.bool_) else verdict.best
        self._record(keyword, label, best, options)
        self._tell(keyword, verdict)
        return best

    def decide_column(
        self, keyword: str, label: str, names: Iterable[str], none: str, judge: Callable[[], Any]
    ) -> Any:
        """A decision among these names, or for False, which has the caption `none`."""
        return self.decide(keyword, label, {False: none, **{name: name for name in names}}, judge)

    def decide_several(
        self, keyword: str, label: str, options: Mapping[Any, str], judge: Callable[[], Iterable[Any]]
    ) -> tuple[Any, ...]:
        """As `decide`, for a keyword that takes a list of the options."""
        given = self.given(keyword)
        chosen = (
            judge() if given is None else (self._option(keyword, each, options) for each in _listed(given))
        )
        return self._record(keyword, label, tuple(chosen), options)

    def applies(self, repair: str, caption: str) -> bool:
        """Whether to apply this one repair, which release 1.3.0 lacked.

        It is recorded as a decision only so that work that was saved without the repair opens as it was.
        """
        usual = [] if self.as_before else [repair]
        return bool(self.decide_several("repairs", "Repairs", {repair: caption}, lambda: usual))

    def skip_given(self, grid: Grid) -> Grid:
        """The table without the lines that the user has named."""
        lines = _listed(self.given("skip_rows"))
        self._record("skip_rows", "Lines to leave out", (), {})
        for line in lines:
            if (
                not isinstance(line, Integral)
                or isinstance(line, bool)
                or not 1 <= int(line) <= grid.lines[-1]
            ):
                takes = f"takes the numbers of lines, from 1 to {grid.lines[-1]:,}"
                raise InputError(f"{self.own('skip_rows')} {takes}, and not {shown(line)}.")
        if lines:
            self.note(f"Left out {counted(len(lines), 'line')}, as asked: {examples(lines, 9)}.")
        return self._without(grid, tuple(sorted(set(map(int, lines)))))

    def skip(self, grid: Grid, judge: Callable[[Grid], Iterable[Verdict]]) -> Grid:
        """The table without the further lines that `judge` finds, unless the user has named them all."""
        if self.given("skip_rows") is not None:
            return grid
        verdicts = list(judge(grid))
        lines = {*self.plan[self.own("skip_rows")], *(line for each in verdicts for line in each.best)}
        grid = self._without(grid, tuple(sorted(lines)))
        for each in verdicts:
            rival, formerly = (
                None if other is None else sorted(lines.difference(each.best).union(other))
                for other in (each.rival, each.formerly)
            )
            self._tell("skip_rows", Verdict(each.best, rival, each.doubt, each.note, formerly))
        return grid

    def note(self, sentence: str) -> None:
        if (sentence := self._placed(sentence)) not in self.notes:
            self.notes.append(sentence)

    def doubt(self, sentence: str, **other: Any) -> None:
        """Warn, naming the keywords of the other reading. There is no doubt once the user has set one."""
        if all(self.given(keyword) is None for keyword in other):
            other = {self.own(keyword): value for keyword, value in other.items()}
            taken = {keyword: self.choices[keyword].given for keyword in other}
            self.add_doubts([Doubt(self._placed(sentence), taken, other, DoubtKind.READING)])

    def add_doubts(self, doubts: Iterable[Doubt]) -> None:
        self.doubts.extend(doubt for doubt in doubts if doubt not in self.doubts)

    def show(self, columns: Mapping[str, Any], of_nodes: bool = False, beside: bool = False) -> None:
        """Keep the first rows of the edges, or of the nodes, perhaps `beside` those that were kept before."""
        what = "nodes" if of_nodes or self.file else "edges"
        columns = {**self.previews.get(what, {}), **columns} if beside else columns
        kept = list(columns.items())
        del kept[_PREVIEW_LEFT:-_PREVIEW_RIGHT]  # A wide table keeps both its ends.
        self.previews[what] = pd.DataFrame(
            {name: list(map(str, cells[:_PREVIEW_ROWS])) for name, cells in kept}
        )

    @contextmanager
    def refusing(self) -> Iterator[None]:
        """Turn an `InputError` into a `ReadError`, with what was understood and the ways past it."""
        try:
            yield
        except ReadError:
            raise
        except InputError as error:
            our_words = re.split(r"['\"]", str(error))[0]  # Before any cell that the message quotes.
            names_file = self.file in our_words
            refusal = ReadError(str(error) if names_file else self._placed(str(error)), self.choices)
            refusal.preview = self.previews.get("edges", refusal.preview)
            refusal.node_preview = self.previews.get("nodes", refusal.node_preview)
            refusal.formerly = self.formerly
            if isinstance(error, RowError):
                refusal.offer(self._remedies(error))
            raise refusal from error.__cause__

    def _remedies(self, error: RowError) -> list[dict[str, Any]]:
        remedies = [error.remedy] if error.remedy else []
        skipped = self.plan.get(self.own("skip_rows"))
        if error.line and skipped is not None and self.plan.get(self.own("table")) != "matrix":
            remedies.append({self.own("skip_rows"): sorted([*skipped, int(error.line)])})
        return remedies

    def _option(self, keyword: str, given: Any, options: Mapping[Any, str]) -> Any:
        matches = [option for option in options if option == given]
        matches += [option for option in options if str(option).casefold() == str(given).casefold()]
        if not matches:
            allowed = examples(options, 12) or "nothing"
            raise InputError(f"For this file {self.own(keyword)} can be {allowed}, but not {shown(given)}.")
        return matches[0]

    def _record(self, keyword: str, label: str, value: Any, options: Mapping[Any, str]) -> Any:
        label = label if self.own(keyword) == keyword else f"{label} (label file)"
        choice = Choice(label, value, dict(options))
        if isinstance(value, tuple):
            choice = Choice(label, value, {(): "None", value: examples(value) or "None"}, dict(options))
        self.choices[self.own(keyword)] = choice
        return value

    def _without(self, grid: Grid, lines: tuple[int, ...]) -> Grid:
        grid = grid.without(self._record("skip_rows", "Lines to leave out", lines, {}))
        if not len(grid):
            raise InputError("No row of the table is left.")
        return grid

    def _tell(self, keyword: str, verdict: Verdict) -> None:
        if verdict.note:
            self.note(verdict.note)
        if verdict.doubt:
            self.doubt(verdict.doubt, **{keyword: verdict.rival})
        if verdict.formerly is not None:
            self.formerly[self.own(keyword)] = verdict.formerly

    def _placed(self, sentence: str) -> str:
        return f"{self.file.capitalize()}: {sentence[0].lower()}{sentence[1:]}" if self.file else sentence


def _listed(value: Any) -> list[Any]:
    """False is an empty list, and a single value is a list of one."""
    if isinstance(value, Iterable) and not isinstance(value, str):
        return list(value)
    return [value] if value else []
