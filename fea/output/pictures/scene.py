"""A field on the bucket's skin, and the views of it."""

from dataclasses import dataclass, replace

from fea.arrays import Bools, Floats, Ints
from fea.output.pictures.camera import Camera
from fea.output.us_units import sentence, shown_unit


@dataclass(frozen=True)
class Legend:
    subject: str  # stored in the picture's file
    title: str
    subtitle: str
    quantity: str
    yield_strength: float | None = None


@dataclass(frozen=True, eq=False)
class Scene:
    legend: Legend
    points: Floats
    triangles: Ints
    values: Floats
    spots: Floats
    views: list[tuple[Camera, Bools]]  # with the spots that each sees
    numbers: list[dict[int, int]] | None = None  # of each view's spots; by default all, from 1
    scale: float = 0.0  # the top of a colour bar that other scenes share

    @property
    def top(self) -> float:
        """Of the colour bar."""
        return max(float(self.values.max()), self.scale, 1e-9)

    def in_shown_units(self) -> "Scene":
        """Of a scene of stress."""
        (unit, size), old = shown_unit("MPa"), self.legend
        words = subject(old.subject), old.title, sentence(old.subtitle)
        strength = old.yield_strength and old.yield_strength / size
        legend = Legend(*words, old.quantity.replace("MPa", unit), strength)
        return replace(self, legend=legend, values=self.values / size, scale=self.scale / size)


def subject(case: str) -> str:
    """What tells a picture of stress from another."""
    unit, _ = shown_unit("MPa")
    return case if unit == "MPa" else f"{case}, in {unit}"
