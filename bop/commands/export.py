"""`bop export`: the viewer as one HTML file."""

import sys
from argparse import Namespace
from pathlib import Path

from bop.commands.console import say
from bop.commands.files import is_work, open_graph, open_work
from bop.viewer import prose
from bop.viewer.export import opening_at, study_for
from bop.viewer.offline import page, tables
from bop.work.model import title_of


def export(arguments: Namespace) -> None:
    name, output = arguments.graph, arguments.output
    notes = prose.read(arguments.notes) if arguments.notes else None
    study = open_work(name, arguments) if is_work(name) else study_for(open_graph(name, arguments))
    study = opening_at(
        study, arguments.method, arguments.theta, arguments.rate, arguments.seed, arguments.wrong
    )
    holds_labels = page.HOLDS_LABELS if study.data.labels.count() else ""
    say(*filter(None, [tables.offer(study), tables.left_out(study), holds_labels]))
    content = page.page(study, arguments.title or title_of(study.data.name), notes).encode()
    if output:
        Path(output).write_bytes(content)
    else:
        sys.stdout.buffer.write(content)
        sys.stdout.flush()
