"""The bucket file: the dimensions of a parametric bucket, part by part."""

from collections.abc import Mapping
from typing import Annotated, Any, ClassVar, Literal, Self, TypeAlias

from pydantic import BeforeValidator, Field

from fea.bucket.bolts import Grade
from fea.materials.steel_file import SteelSpec, Strength
from fea.reading.spec import Spec
from fea.reading.units import Angle, Length, Number, plausible

Overall: TypeAlias = Annotated[Length, Field(gt=0, le=10_000), plausible(100, 5000)]
Size: TypeAlias = Annotated[Length, Field(gt=0, le=10_000), plausible(10, 2000)]
Thickness: TypeAlias = Annotated[Length, Field(ge=1, le=1000), plausible(2, 300)]
Stretch: TypeAlias = Annotated[Length, Field(ge=0, le=10_000)]  # 0 for none
Offset: TypeAlias = Annotated[Length, Field(ge=-10_000, le=10_000)]
Landmark: TypeAlias = Literal["A3 end", "between pins", "A11 end", "heel", "lip end"]


class Pins(Spec):
    diameter: Size
    link_diameter: Size | None = None
    centres: Size
    angle: Angle
    ear_gap: Size
    standoff: Size
    welded_in: bool | None = None  # two shafts, for a quick coupler
    steel: str | None = None  # of those shafts

    @property
    def diameters(self) -> tuple[float, float]:
        return self.diameter, self.link_diameter or self.diameter


class Plate(Spec):
    thickness: Thickness
    steel: str | None = None
    worn_to: Thickness | None = None


class Ears(Plate):
    radius: Size
    tail: Stretch | None = None
    wrap: Stretch | None = None


class Bosses(Plate):
    diameter: Size


class TorqueTube(Plate):
    length: Annotated[Length, Field(gt=0, le=10_000), plausible(10, 3000)]
    height: Size
    shape: Literal["channel", "square", "round"] | None = None

    @property
    def slope(self) -> float:
        """Return the run over the rise of its rear wall."""
        return 0.6 if self.shape in (None, "channel") else 0.0


class Strip(Plate):
    length: Size


class Lip(Strip):
    spade: Stretch | None = None


class BoltOnEdge(Strip):
    overhang: Size
    bolts: Annotated[int, Field(ge=2, le=60, strict=True)]
    hole_diameter: Size
    bolt_diameter: Annotated[Length, Field(ge=3, le=200), plausible(5, 64)] | None = None
    bolt_grade: Annotated[Grade, BeforeValidator(str)] | None = None
    countersunk: bool | None = None


class SideWearPlates(Plate):
    height: Size


class Doubler(Strip):
    on: Literal["shell", "top plate", "side plates"]
    at: Landmark
    width: Size
    offset: Offset | None = None
    from_centre: Stretch | None = None
    inside: bool | None = None


class Gusset(Strip):
    on: Literal["ears", "side plates"]
    at: Landmark
    height: Size
    offset: Offset | None = None


class LiftingEye(Plate):
    hole_diameter: Size
    at: Landmark
    offset: Offset | None = None
    on: ClassVar[str] = "back of the bucket"


Placed: TypeAlias = Doubler | Gusset | LiftingEye  # by a landmark


class SideCutters(Strip):
    width: Size


class Teeth(Strip):
    count: Annotated[int, Field(ge=1, le=30, strict=True)]
    width: Size
    nominal_length: Size | None = None


class WearStraps(Plate):
    count: Annotated[int, Field(ge=0, le=30, strict=True)]
    width: Size
    fully_welded: bool | None = None
    direction: Literal["across", "lengthwise"] | None = None


class ParametricBucket(Spec):
    format: Literal[1]
    width: Overall
    tip_radius: Overall
    depth: Overall
    floor_angle: Angle
    taper: Angle | None = None
    heel_ratio: Annotated[Number, Field(ge=0.25, le=4)] | None = None
    depth_angle: Annotated[Angle, Field(gt=-0.4, lt=0.4)] | None = None
    steel: str
    steels: dict[str, SteelSpec] = Field(default_factory=dict)
    filler_strength: Strength | None = None
    contact_length: Size | None = None
    pins: Pins
    shell: Plate
    side_plates: Plate
    side_cutters: SideCutters | None = None
    lip: Lip
    top_plate: Plate
    torque_tube: TorqueTube | None = None
    ears: Ears
    bosses: Bosses | None = None
    adapters: Strip | None = None
    teeth: Teeth | None = None
    wear_straps: WearStraps | None = None
    side_wear_plates: SideWearPlates | None = None
    bolt_on_edge: BoltOnEdge | None = None
    diaphragms: Plate | None = None
    lifting_eye: LiftingEye | None = None
    doublers: Annotated[tuple[Doubler, ...], Field(max_length=20)] | None = None
    gussets: Annotated[tuple[Gusset, ...], Field(max_length=20)] | None = None

    @property
    def outermost(self) -> Plate:
        """Return the plates over which the width is measured."""
        return self.side_cutters or self.side_plates

    def plates(self) -> dict[str, Plate]:
        """Return the tables that describe a part, by key, such as "lip" and "gussets.1"."""
        found: dict[str, Plate] = {}
        for key, table in self:
            if isinstance(table, Plate):
                found[key] = table
            elif isinstance(table, tuple):
                found |= {f"{key}.{number}": each for number, each in enumerate(table, start=1)}
        return found

    def fitted_plates(self) -> dict[str, Plate]:
        """Return the `plates`, without those whose count is zero."""
        return {name: plate for name, plate in self.plates().items() if getattr(plate, "count", 1)}

    def with_values(self, values: Mapping[str, float | None]) -> Self:
        """Return the bucket with other values, unchecked, by keys such as "gussets.1.length"."""
        bucket = self
        for key, value in values.items():
            bucket = _with_value(bucket, key, value)
        return bucket

    def with_plates(self, key: str, values: Mapping[str, float | None]) -> Self:
        """Return the bucket with this key changed in some of its `plates`."""
        names = values.keys() & self.plates()
        return self.with_values({f"{name}.{key}": values[name] for name in names})

    def as_worn(self) -> Self:
        """Return the shape that it has now. Its steel keeps the strength as bought."""
        worn = {name: plate.worn_to for name, plate in self.plates().items() if plate.worn_to}
        return self.with_plates("thickness", worn)


def _with_value(holder: Any, key: str, value: float | None) -> Any:
    name, _, rest = key.partition(".")
    if isinstance(holder, tuple):
        index = int(name) - 1
        return *holder[:index], _with_value(holder[index], rest, value), *holder[index + 1 :]
    changed = _with_value(getattr(holder, name), rest, value) if rest else value
    return holder.model_copy(update={name: changed})
