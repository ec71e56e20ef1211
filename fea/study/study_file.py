"""The study file, once its bucket, its machine and its tables of cases are read in."""

from collections.abc import Iterator
from typing import Annotated, Literal, TypeAlias

from pydantic import BeforeValidator, Field, field_validator, model_validator

from fea.bucket.build import Bucket
from fea.joints.joint_file import JointsSpec
from fea.loads.case_file import ImpactFactor, MachineCase, StatedCase
from fea.loads.cycle_file import FatigueSpec
from fea.loads.logged.log_spec import LogSpec
from fea.loads.payload import PayloadSpec
from fea.machine.machine_file import MachineSpec
from fea.reading.names import Name, refuse_duplicates
from fea.reading.spec import Spec
from fea.reading.units import Length, Number
from fea.study.criteria_file import CriteriaSpec
from fea.study.report_file import ReportSpec
from fea.study.sizing_file import SizingSpec
from fea.study.wear_file import WearSpec
from fea.study.welds_file import WeldsSpec

MOST_CASES = 1000
USUAL_SAFETY_FACTOR = 1.5

CaseSpec: TypeAlias = MachineCase | StatedCase


def _mesh_name(given: object) -> object:
    if isinstance(given, str) and given.isalpha() and given not in ("coarse", "default", "fine"):
        raise ValueError(f'must be "coarse", "default", "fine" or a length, not "{given:.40}"')
    return given


MeshChoice: TypeAlias = Annotated[
    Annotated[Length, Field(gt=0)] | Literal["coarse", "default", "fine"],
    BeforeValidator(_mesh_name),
]


class StudySpec(Spec):
    format: Literal[1]
    name: Name
    notes: tuple[str, ...] = ()
    required_safety_factor: Annotated[Number, Field(gt=0)]
    mesh: MeshChoice = "default"
    impact_factor: ImpactFactor = 1.0
    bucket: Bucket
    machine: MachineSpec | None = None
    payload: PayloadSpec | None = None
    joints: JointsSpec = JointsSpec()
    criteria: CriteriaSpec | None = None
    welds: WeldsSpec | None = None
    fatigue: FatigueSpec | None = None
    log: LogSpec | None = None
    sizing: SizingSpec | None = None
    wear: WearSpec | None = None
    report: ReportSpec | None = None
    cases: Annotated[tuple[CaseSpec, ...], Field(min_length=1, max_length=MOST_CASES)]

    @model_validator(mode="before")
    @classmethod
    def _criteria_need_no_factor(cls, given: object) -> object:
        """Return the data with a default factor. --set drops the table by `criteria = false`."""
        if not isinstance(given, dict) or (criteria := given.get("criteria")) is None:
            return given
        table = ({} if criteria else None) if isinstance(criteria, bool) else criteria
        return {"required_safety_factor": USUAL_SAFETY_FACTOR, **given, "criteria": table}

    @field_validator("cases")
    @classmethod
    def _distinct(cls, cases: tuple[CaseSpec, ...]) -> tuple[CaseSpec, ...]:
        refuse_duplicates(case.name for case in cases)
        return cases

    def faults(self) -> Iterator[str]:
        for case in self.cases:
            if not isinstance(case, MachineCase):
                continue
            if self.machine is None:
                yield (
                    f'machine: missing, and the case "{case.name}" needs it. '
                    'Add machine = "FILE.toml"'
                )
            elif case.side_force == "swing" and self.machine.swing_torque is None:
                yield (
                    f'cases.{case.name}.side_force: "swing" needs swing_torque in the machine '
                    "file. Add it, or give a force"
                )
