"""A load case in a study file: the machine in a pose, or loads stated on the bucket's regions."""

from collections.abc import Iterator, Mapping
from math import pi, radians
from typing import Annotated, Any, Literal, TypeAlias

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from fea.loads.case import Direction, Duty
from fea.machine.digging import Dig
from fea.machine.soil import SOILS
from fea.reading.names import Name, folded, suggestion
from fea.reading.spec import Spec
from fea.reading.units import (
    Angle,
    Force,
    Length,
    Mass,
    Moment,
    Number,
    Speed,
    Stiffness,
    Stress,
    UnitWeight,
    plausible,
)

Angles: TypeAlias = tuple[Angle, Angle, Angle]
ImpactFactor: TypeAlias = Annotated[Number, Field(ge=1, le=20)]
# Zero is zero in any unit, so it is never questioned.
_ZERO_NEWTONS = BeforeValidator(lambda given: "0 N" if given == 0 and given is not False else given)
Magnitude: TypeAlias = Annotated[Force, Field(ge=0), plausible(1e3, 5e7), _ZERO_NEWTONS]
SoilStress: TypeAlias = Annotated[Stress, Field(ge=0), plausible(0, 1)]
Friction: TypeAlias = Annotated[Angle, Field(ge=0, le=radians(60))]
CylinderSpeed: TypeAlias = Annotated[Speed, plausible(-2000, 2000)]


class SoilSpec(Spec):
    unit_weight: Annotated[UnitWeight, Field(gt=0), plausible(5e-6, 50e-6)]
    cohesion: SoilStress
    friction: Friction
    steel_friction: Friction
    adhesion: SoilStress = 0.0
    surcharge: SoilStress = 0.0


def _known_soil(name: str) -> str:
    for known in SOILS:
        if folded(known) == folded(name):
            return known
    raise ValueError(f'there is no soil "{name:.60}". {suggestion(name, SOILS)}')


def _tooth_choice(given: object) -> object:
    choice = str(given).strip().lower().replace("center", "centre")
    if choice.isdecimal() and int(choice) > 0:
        return int(choice)
    if choice not in ("all", "centre", "corner", "other corner"):
        raise ValueError(
            'must be "all", "centre", "corner", "other corner" or the number of a tooth, from 1'
        )
    return choice


Teeth: TypeAlias = Annotated[
    Literal["all", "centre", "corner", "other corner"] | int, BeforeValidator(_tooth_choice)
]


Abuse: TypeAlias = Literal[
    "pry",
    "lift-on-teeth",
    "lift-on-heel",
    "sweep",
    "blow",
    "stone-under-floor",
    "stone-against-side",
]
_ON_ONE_TOOTH = ("pry", "sweep", "blow")
ON_A_STONE = ("lift-on-heel", "stone-under-floor", "stone-against-side")
Diameter: TypeAlias = Annotated[Length, Field(ge=1), plausible(10, 3000)]


class MachineCase(Spec):
    name: Name
    pose: Angles | None = None
    cylinder_lengths: tuple[Length, Length, Length] | None = None
    cylinder_speeds: tuple[CylinderSpeed, CylinderSpeed, CylinderSpeed] = (0.0, 0.0, 0.0)
    force: Magnitude | None = None
    angle: Angle | None = None
    hoist: Annotated[Mass, Field(gt=0)] | None = None  # the working load on the lifting eye
    dig: Dig | None = None
    effort: Annotated[Number, Field(gt=0, le=1)] | None = None
    abuse: Abuse | None = None
    speed: Annotated[Speed, Field(gt=0), plausible(50, 10_000)] | None = None
    stiffness: Annotated[Stiffness, Field(gt=0), plausible(500, 2e6)] | None = None
    patch: Diameter | None = None  # of a stone's contact
    soil: SoilSpec | Annotated[str, AfterValidator(_known_soil)] | None = None
    depth: Annotated[Length, Field(gt=0), plausible(5, 3000)] | None = None
    rake: Annotated[Angle, Field(gt=0, lt=pi), plausible(radians(5), pi)] | None = None
    teeth: Teeth = "all"
    side_force: Force | Literal["swing"] = 0.0
    side_on: Literal["lip", "teeth"] = "lip"
    payload: bool = True
    impact_factor: ImpactFactor | None = None
    duty: Duty = "normal"

    @model_validator(mode="before")
    @classmethod
    def _defaults_of_abuse(cls, given: object) -> object:
        if not isinstance(given, dict) or given.get("abuse") is None:
            return given
        on_one = folded(str(given["abuse"])) in _ON_ONE_TOOTH
        return {"duty": "abuse", "payload": False, "teeth": "corner" if on_one else "all"} | given

    def faults(self) -> Iterator[str]:
        poses, finds_its_own = _given(self, "pose", "cylinder_lengths"), self.abuse or self.dig
        if len(poses) > 1 or not (poses or finds_its_own):
            yield (
                "give either pose = [boom, arm, bucket] or cylinder_lengths; or, to state the "
                "loads yourself, loads and supports"
            )
        sources = _given(self, "force", "dig", "soil", "abuse", "hoist")
        if len(sources) > 1:
            yield f"{' and '.join(sources)} each set the soil force. Keep one"
        if self.dig and any(self.cylinder_speeds):
            yield "dig is the force at which the machine stalls. Drop cylinder_speeds"
        if self.effort and not self.dig:
            yield "effort is a share of the force of dig. Add dig, or drop effort"
        if self.abuse != "blow" and (keys := _given(self, "speed", "stiffness")):
            yield f'{keys[0]} is for abuse = "blow" alone. Drop it'
        if self.abuse and (any(self.cylinder_speeds) or self.side_force):
            yield "abuse sets the whole load. Drop cylinder_speeds and side_force; a blow has speed"
        if self.abuse in ON_A_STONE and self.teeth != "all":
            yield f'no tooth bears in "{self.abuse}". Drop teeth'
        if self.hoist and self.teeth != "all":
            yield "no tooth bears in hoisting. Drop teeth"
        if self.patch and self.abuse not in ON_A_STONE:
            yield f"patch is the size of a stone, in {', '.join(ON_A_STONE)}. Drop it"
        if self.force != 0:  # no force has no direction
            yield from _lacking(self, "force", "angle")
        yield from _lacking(self, "soil", "depth", "rake")


class LoadSpec(Spec):
    fx: Force | None = None
    fy: Force | None = None
    fz: Force = 0.0
    force: Annotated[Force, Field(ge=0)] | None = None
    angle: Angle | None = None
    mx: Moment = 0.0
    my: Moment = 0.0
    mz: Moment = 0.0
    at: tuple[Length, Length, Length] | None = None
    patch: Diameter | None = None  # of what is loaded round `at`, on a part
    link: bool = False

    def faults(self) -> Iterator[str]:
        yield from _lacking(self, "force", "angle")
        if self.force is not None and _given(self, "fx", "fy"):
            yield "give either fx and fy, or force and angle"
        if self.patch and self.at is None:
            yield "patch needs at beside it"


class StatedCase(Spec):
    name: Name
    loads: dict[str, LoadSpec] = Field(default_factory=dict)
    supports: Annotated[
        dict[str, Annotated[tuple[Direction, ...], Field(min_length=1)]], Field(min_length=1)
    ]
    frame: Literal["bucket", "machine"] = "bucket"
    weight: bool = False
    pose: Angles | None = None
    bucket_angle: Angle | None = None
    impact_factor: ImpactFactor | None = None
    duty: Duty = "normal"

    def faults(self) -> Iterator[str]:
        if not self.loads and not self.weight:
            yield "nothing loads the bucket. Add loads, or weight = true"
        if self.pose is None and (self.weight or self.frame == "machine"):
            yield (
                'weight and frame = "machine" need to know which way is up. '
                "Add pose = [boom, arm, bucket]"
            )
        if len(_given(self, "pose", "bucket_angle")) > 1:
            yield "pose already gives the bucket's angle. Drop bucket_angle"


def _given(spec: Spec, *keys: str) -> list[str]:
    return [key for key in keys if getattr(spec, key) is not None]


def _lacking(spec: Spec, *keys: str) -> Iterator[str]:
    given = _given(spec, *keys)
    missing = [key for key in keys if key not in given]
    if given and missing:
        yield f"{given[0]} needs {' and '.join(missing)} beside it"


def is_stated(case: Mapping[str, Any]) -> bool:
    return "loads" in case or "supports" in case
