"""`bop export`: one view, or a whole lesson, as one HTML file."""

import sys
from argparse import Namespace
from pathlib import Path

from bop.commands.console import say, say_doubts
from bop.commands.files import is_work, open_graph, open_work, reading_flags
from bop.dashboard.state import lesson
from bop.errors import InputError
from bop.viewer import prose
from bop.viewer.export import opening_at, study_for
from bop.viewer.offline import page, tables
from bop.work.model import title_of

_OF_ONE_VIEW = ("method", "theta", "rate", "seed", "wrong", "notes")


def export(arguments: Namespace) -> None:
    if (arguments.graph is None) == (arguments.lesson is None):
        raise InputError("Give either a GRAPH, for one view, or --lesson FILE, for a whole lesson.")
    html, warnings = _one_view(arguments) if arguments.lesson is None else _whole_lesson(arguments)
    say_doubts(warnings)
    if arguments.output:
        Path(arguments.output).write_bytes(html.encode())
    else:
        sys.stdout.buffer.write(html.encode())
        sys.stdout.flush()


def _one_view(arguments: Namespace) -> tuple[str, list[str]]:
    name, notes = arguments.graph, prose.read(arguments.notes) if arguments.notes else None
    study = open_work(name, arguments) if is_work(name) else study_for(open_graph(name, arguments))
    study = opening_at(
        study, arguments.method, arguments.theta, arguments.rate, arguments.seed, arguments.wrong
    )
    say(tables.offer(study), *[page.HOLDS_LABELS] * bool(study.data.labels.count()))
    folder = Path(arguments.notes).expanduser().parent if arguments.notes else None
    return page.page(study, arguments.title or title_of(study.data.name), notes, folder)


def _whole_lesson(arguments: Namespace) -> tuple[str, list[str]]:
    if flags := [name for name in _OF_ONE_VIEW if getattr(arguments, name) is not None] + reading_flags(
        arguments
    ):
        raise InputError(f"--{flags[0]} is for one view. In a lesson, each step's link sets its own.")
    file = Path(arguments.lesson).expanduser()
    found = lesson.read(file, for_a_file=True)
    say(page.HOLDS_ANSWERS)
    return page.lesson_page(found, arguments.title or found.title or file.stem, lesson.study_of)
