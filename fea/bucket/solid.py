"""A bucket as a conforming set of bodies, whether built from parameters or read from CAD."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from fea.arrays import Floats, Vec3, vec3
from fea.bucket.bolts import BoltRow
from fea.bucket.gmsh_session import Gmsh, load_brep
from fea.bucket.outline import BucketLayout, MassProperties, Outline
from fea.materials.steels import Steel
from fea.notices import Notice


@dataclass(frozen=True)
class Part:
    name: str  # "left ear"
    steel: Steel
    thickness: float  # the one that sets its yield strength
    group: str  # the table of the bucket file that describes it: "ears"
    judged: bool = True  # a bought part carries load, but its maker answers for its strength

    @property
    def yield_strength(self) -> float:
        return self.steel.yield_strength(self.thickness)

    @property
    def table(self) -> str:
        """Return the name that a study knows it by, with its like: its group, or else its own."""
        return self.group or self.name

    @property
    def welded(self) -> bool:
        """Return whether it is welded on. A tooth is pinned, and an edge may be bolted."""
        return self.group not in ("teeth", "bolt_on_edge")

    def weld_strength(self, thickness: float = 0.0) -> float:
        return self.steel.weld_strength(thickness or self.thickness)


@dataclass(frozen=True)
class Body:
    """One volume of the BREP, known by its centre because tags do not survive a reload."""

    centre: Vec3
    volume: float
    inertia: tuple[Vec3, Vec3, Vec3]  # about the centre, at unit density
    part: int
    image_part: int | None = None  # the part that its mirror image belongs to


@dataclass(frozen=True)
class Tip:
    """Soil bears on the faces within `radius` of `point` and `depth` behind it along `axis`."""

    point: Vec3
    axis: Vec3
    radius: float
    depth: float
    remote: bool = False  # its tooth is left out, so those faces take the load as from `point`


@dataclass(frozen=True)
class Lap:
    """A plate that lies on another part, and is joined to it only by a strip along the edges."""

    plate: int
    base: int
    strip: float  # its width
    bolted: bool = False  # only round its holes, where the bolts clamp it


def lap_strip(*thicknesses: float) -> float:
    """Return a lap's strip: the throat of the largest fillet that the thinner plate takes."""
    return 0.7 * min(thicknesses)


@dataclass(frozen=True)
class Solid:
    brep: bytes
    mirrored: bool  # the BREP holds only z ≥ 0, and the bucket is that with its mirror image
    bodies: tuple[Body, ...]
    parts: tuple[Part, ...]  # those welded on come after what they are welded to
    outline: Outline
    tips: tuple[Tip, ...]
    cavity: tuple[tuple[float, float], ...]  # section of the struck volume, open at the mouth
    warnings: tuple[Notice, ...] = ()
    laps: tuple[Lap, ...] = ()
    may_have_fillets: bool = True
    bolts: BoltRow | None = None

    @property
    def volume(self) -> float:
        return sum(body.volume for body in self.bodies) * (2 if self.mirrored else 1)

    @property
    def bored_group(self) -> str:
        """Return the group of the parts that the pins bear on."""
        return "bosses" if any(part.group == "bosses" for part in self.parts) else "ears"

    def part_masses(self) -> list[float]:
        masses = [0.0] * len(self.parts)
        for body, part, _ in _with_images(self.bodies):
            masses[part] += body.volume * self.parts[part].steel.density
        return masses


def measure_body(gmsh: Gmsh, tag: int, part: int, image_part: int | None = None) -> Body:
    occ = gmsh.model.occ
    x, y, z = np.reshape(occ.getMatrixOfInertia(3, tag), (3, 3))
    inertia = vec3(x), vec3(y), vec3(z)
    return Body(vec3(occ.getCenterOfMass(3, tag)), occ.getMass(3, tag), inertia, part, image_part)


def load_bodies(gmsh: Gmsh, solid: Solid) -> dict[int, Body]:
    """Put the solid into the session, and say which body each volume tag is."""
    known = np.array([(*body.centre, body.volume ** (1 / 3)) for body in solid.bodies])
    found = {}
    for tag in load_brep(gmsh, solid.brep):
        mark = (*gmsh.model.occ.getCenterOfMass(3, tag), gmsh.model.occ.getMass(3, tag) ** (1 / 3))
        found[tag] = solid.bodies[np.linalg.norm(known - mark, axis=1).argmin()]
    return found


def weighed(layout: BucketLayout, bodies: Sequence[Body], parts: Sequence[Part]) -> Outline:
    """Return the layout with the mass properties of the steel, and the centre of each part."""
    pieces: list[tuple[float, Floats, Floats]] = []
    moments, volumes = np.zeros((len(parts), 3)), np.zeros((len(parts), 1))
    for body, part, flip in _with_images(bodies):
        moments[part] += body.volume * flip * body.centre
        volumes[part] += body.volume
        density = parts[part].steel.density
        tensor = density * np.outer(flip, flip) * body.inertia
        pieces.append((density * body.volume, flip * body.centre, tensor))
    total = sum(mass for mass, _, _ in pieces)
    centre = np.sum([mass * at for mass, at, _ in pieces], axis=0) / total
    inertia: Floats = np.zeros((3, 3))
    for mass, at, tensor in pieces:
        arm = at - centre
        inertia += tensor + mass * (arm @ arm * np.eye(3) - np.outer(arm, arm))
    x, y, z = map(vec3, inertia)
    return Outline(
        **vars(layout),
        steel=MassProperties(total, vec3(centre), (x, y, z)),
        part_names=tuple(part.name for part in parts),
        part_centres=tuple(map(vec3, moments / volumes)),
    )


def _with_images(bodies: Sequence[Body]) -> Iterator[tuple[Body, int, Floats]]:
    """Yield each body and any mirror image of it, with its part and its coordinates' signs."""
    for body in bodies:
        yield body, body.part, np.ones(3)
        if body.image_part is not None:
            yield body, body.image_part, np.array([1.0, 1.0, -1.0])
