"""What comes of evaluating one design."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import TypeAlias

from fea.errors import UntrustworthyResult
from fea.output.cells import rounded_down, rounded_up
from fea.output.mode_tables import TITLES
from fea.records import Record, Text, Warned
from fea.strength.modes import Judgement
from fea.study.study import Study

RESUME = "Finished designs are kept: run the same command again to go on."


class Strength(Record):
    """The strength of a bucket or of one group of its parts, over all load cases."""

    mass_kg: float
    safety_factor: float
    design_stress_MPa: float
    governing_case: str
    place: Text
    utilisation: float | None = None
    """By the failure modes, in a study with [criteria]."""
    mesh_error: float = 0.0
    """The share by which the mesh may have understated the utilisation that decides."""

    def usage(self, required_safety_factor: float) -> float:
        """Return the utilisation that decides the verdict, with its mesh error. Over 1 fails."""
        by_yield = required_safety_factor / self.safety_factor
        return (1 + self.mesh_error) * (by_yield if self.utilisation is None else self.utilisation)


class GroupStrength(Strength):
    welded_to: str  # across the weld at its worst point; itself, away from a weld


class Solved(Strength, Warned):
    life_hours: float | None
    within_validity: bool = True
    elements: int
    parts: Mapping[str, GroupStrength]
    criteria: Judgement | None = None

    @property
    def standing(self) -> str:
        if self.criteria is None:
            return f"safety factor {rounded_down(self.safety_factor)} at " + self.place
        worst, usage = self.criteria.governing, rounded_up(self.criteria.utilisation, 2)
        doubt = ", within its mesh error of 1," if worst.undecided else ""
        return f"utilisation {usage}{doubt} in {TITLES[worst.mode].lower()} at " + worst.place


class Failed(Record):
    error: str


Outcome: TypeAlias = Solved | Failed
Evaluation: TypeAlias = Callable[[Sequence[Study]], Iterator[Solved]]


def needed(outcome: Outcome, label: str) -> Solved:
    """Return the outcome of a design that a job cannot do without."""
    if isinstance(outcome, Failed):
        raise UntrustworthyResult(f"{label} cannot be solved: {outcome.error}")
    return outcome
