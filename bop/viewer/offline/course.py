"""A whole lesson as the content of one file: a view for each link, or the reason why it has none."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any

from bop.catalogue.datasets import paper_datasets
from bop.errors import InputError
from bop.graph.units import moved, theta_decades
from bop.support.limits import EXACT_NODES
from bop.support.progress import steps
from bop.viewer import centrality, walks, walkthrough
from bop.viewer.lesson import Lesson, Link
from bop.viewer.offline import charts, tables
from bop.viewer.settings import Settings
from bop.viewer.study import Study
from bop.viewer.view import View

Opener = Callable[[Link, str | None], Study]
"""Gives the study that a link shows, or that of another graph by its name."""

_TABLES = {"nodes": "Nodes", "quality": "How good", "code": "Reproduce"}


@dataclass
class Course:
    """`openings` has one for each distinct view. `graphs` names those that were used, for their credits."""

    parts: tables.Parts = field(default_factory=tables.Parts)
    tables: list[dict[str, Any]] = field(default_factory=list)
    openings: list[dict[str, Any]] = field(default_factory=list)
    steps: list[dict[str, Any]] = field(default_factory=list)
    graphs: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def add_views(self, views: dict[int, View], with_best: bool) -> None:
        """Fill these places of `openings`, with views that share a table."""
        table = tables.table_of(list(views.values()), self.parts, with_best)
        for place, view in views.items():
            self.openings[place] |= tables.opening_of(view, table, self.parts) | {"table": len(self.tables)}
        self.tables.append(table)


def of_study(study: Study) -> Course:
    """One view of Explore, and no steps."""
    course = Course(openings=[{}], graphs=[study.data.name])
    tables.stops(study)
    course.add_views({0: _explore(study)}, with_best=False)
    return course


def of_lesson(lesson: Lesson, study_of: Opener) -> Course:
    course, places, links = Course(warnings=list(lesson.warnings)), dict[str, int](), list[Link]()
    for step in lesson.steps:
        keys = [repr((link.page, sorted(link.parameters.items()))) for link in step.views]
        for key, link in zip(keys, step.views, strict=True):
            if places.setdefault(key, len(links)) == len(links):
                links.append(link)
        views = [places[key] for key in keys]
        course.steps.append(
            {"title": step.title, "html": step.html, "views": views, "hasLink": step.has_link}
        )
    course.openings = [{} for _ in links]

    def leave_out(place: int, error: InputError) -> None:
        course.openings[place] = {"missing": f"This view is not in this file. {error}"}
        lines = {link.line for step in lesson.steps for link in step.views if _is_same(link, links[place])}
        course.warnings += [f"Line {line}: The view is left out. {error}" for line in sorted(lines)]

    groups: dict[
        str | int, dict[int, View]
    ] = {}  # Views by the key of their table, and charts by their place
    for place, link in enumerate(links):
        try:
            if view := _view(link, study_of, course, place):
                groups.setdefault(tables.shared(view).key, {})[place] = view
            else:
                groups[place] = {}
        except InputError as error:
            leave_out(place, error)
    for group, sharing in steps(list(groups.items()), "Computing the lesson's views"):
        try:
            if isinstance(group, int):
                course.openings[group] = _chart(links[group], study_of, course)
            else:
                course.add_views(sharing, with_best=True)
        except InputError as error:
            for place in [group] if isinstance(group, int) else sharing:
                leave_out(place, error)
    return course


def _is_same(one: Link, other: Link) -> bool:
    return (one.page, one.parameters) == (other.page, other.parameters)


def _explore(study: Study) -> View:
    return replace(tables.explore(study), walk=walks.through_node if walks.can_walk_through(study) else None)


def _view(link: Link, study_of: Opener, course: Course, place: int) -> View | None:
    """None for a page that the file shows as a chart."""
    if link.page == "Upload":
        raise InputError("Uploading needs the dashboard.")
    if link.page in ("Theta", "Compare"):
        return None
    study = study_of(link, None)
    if link.page == "How_it_works":
        own = study if study.settings.own and walkthrough.fits(study.data) else None
        decades = theta_decades(study.original) if study.settings.graph == "upload" and not own else 0
        course.graphs += [study.settings.graph] * bool(own)
        small = walkthrough.study_of(own, replace(study.settings, theta=moved(study.theta, -decades)))
        return View(small, walkthrough.draws, walk=walks.between_ends)
    if not len(study.data):
        raise InputError("Drawing a graph needs the dashboard.")
    tables.stops(study)
    course.graphs.append(study.settings.graph)
    if link.page == "Betweenness":
        return View(study, centrality.by_measure, centrality.chosen(study))
    if table := _TABLES.get(study.settings.show or ""):
        course.openings[place]["remark"] = f"The dashboard also shows {table!r} here, which this file lacks."
        course.warnings.append(
            f"Line {link.line}: {table!r} needs a server, so only the picture and bars are kept."
        )
    return _explore(study)


def _chart(link: Link, study_of: Opener, course: Course) -> dict[str, Any]:
    whole = replace(
        link, parameters={name: text for name, text in link.parameters.items() if name != "around"}
    )

    def small_study(name: str | None) -> Study:
        """Never of a subgraph, on which something else may be best."""
        if (study := study_of(whole, name)).large:
            raise InputError(
                f"A file takes graphs of up to {EXACT_NODES:,} nodes, and this one has {len(study.data):,}."
            )
        course.graphs.append(study.settings.graph)
        return study

    if link.page == "Theta":
        heading, figure, said = charts.over_theta(small_study(None))
    else:
        settings = Settings().updated(link.parameters)[0]
        heading, figure, said = charts.compared(settings, small_study)
        course.graphs += {"paper": paper_datasets(), "graph": [settings.graph]}.get(settings.view, [])
    content = figure.update_layout(font_family="sans-serif", template=None).to_json(remove_uids=False)
    return {"chart": {"heading": heading, "figure": content, "said": said}}
