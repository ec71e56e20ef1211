"""What a section of the report is made from, and what it gives.

A job's `section.py` has `sections(results)`. Give text, never markup: the templates escape it.
It is called inside `printing`, so a phrase that it formats is set in the report's style.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import TypeAlias

from fea.analysis.cases import analyse_loads
from fea.bucket.build import build_solid
from fea.bucket.outline import Outline
from fea.loads.effort import LoadAnalysis
from fea.output.charts import data_uri
from fea.output.store import ResultFolder
from fea.output.table import Status
from fea.records import Verdict
from fea.strength.modes import Crack
from fea.study.study import Study


@dataclass(frozen=True)
class Results:
    """`folder.read(TYPE)` gives None unless that result is of these inputs."""

    study: Study
    folder: ResultFolder
    known_outline: Outline | None = None
    stiffness: Mapping[str, float | None] = field(default_factory=dict)  # as solved, by case

    def picture(self, name: str) -> str | None:
        """Return a stored PNG as a figure's source."""
        path = self.folder.current(name)
        return data_uri("image/png", path.read_bytes()) if path else None

    @cached_property
    def outline(self) -> Outline:
        return self.known_outline or build_solid(self.study.bucket).outline

    @cached_property
    def analyses(self) -> tuple[LoadAnalysis, ...]:
        """Return the loads of all the study's cases, solved or not."""
        return analyse_loads(self.study, self.outline, lambda case: self.stiffness.get(case.name))


@dataclass(frozen=True)
class Finding:
    """One sentence on the first screen. Any "fail" keeps the headline from a plain "holds"."""

    status: Status
    text: str


def qualified(verdict: Verdict | None, fails_abuse: bool, not_run: Sequence[str]) -> Status:
    """Return a job's status: a plain pass only if it bears abuse too, and ran every case."""
    if verdict == "pass" and fails_abuse:
        return "caution"
    return "note" if verdict is None or (verdict == "pass" and not_run) else verdict


@dataclass(frozen=True)
class Section:
    name: str  # its anchor; its template is jobs/NAME/section.html or report/sections/NAME.html
    title: str
    context: Mapping[str, object]
    finding: Finding | None = None
    measured: str | None = None  # of a job that tries other designs: the best change, if any
    cracks: Sequence[Crack] = ()  # for the inspection sheet
    advice: str = ""  # what to change first, in place of all other advice
    # More of the context, which is drawn only for a page that shows it.
    charts: Mapping[str, Callable[[], str | None]] = field(default_factory=dict)


Sections: TypeAlias = Iterator[Section]
