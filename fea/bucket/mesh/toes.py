"""Find weld toes from the shape alone: concave edges, and the plate beside each.

Every length here is a multiple of the body's mean wall thickness, so one set of rules serves a
mini bucket and a mining bucket.
"""

from dataclasses import dataclass, fields
from itertools import chain

import numpy as np
from scipy.spatial import KDTree

from fea.arrays import Bools, Floats, Ints, dot
from fea.bucket.mesh.creases import Creases, find_creases
from fea.bucket.rays import RayCaster
from fea.bucket.round_off import snapped
from fea.solver.element import gauss_volumes
from fea.solver.mesh import TetMesh

# On a plate's edge the hot-spot stress does not scale with thickness. The IIW's rule for 10 mm
# elements reads it at 5 and 15 mm, which is the rule for the surface of a 10 mm plate.
EDGE_GAUGE = 10.0

_SPACING = 0.3
_REACH, _FURTHER = 6.0, 4
_SKIM = 0.07  # rays that follow a face keep this far above or below it
_BEAD_SLOPE = np.cos(np.radians(55))  # the steepest
_JUNCTION = 1.5  # thicknesses, within which a toe that runs another way makes one
_SPANS = range(2, 20, 2)  # in thicknesses
_BACKING = 1.5  # the thickest plate expected to stand behind another


@dataclass(frozen=True, eq=False)
class Toes:
    """Read-out stations along the weld toes; a corner has a row for each of its two faces."""

    position: Floats
    normal: Floats
    away: Floats
    curvature: Floats
    thickness: Floats  # the depth that stress is linearised over
    run: Floats  # how far from the toe it is fitted: two thicknesses, where there is room
    half_length: Floats  # how far along the toe, to each side
    zone: Floats  # radius in this plate within which the corner's singular peak is felt
    core: Floats  # and the radius round the corner, in what is attached
    hemmed_in: Bools  # the face runs to another wall, not to a free edge
    on_edge: Bools  # on a plate's edge rather than its surface
    plate: Ints  # the material label under the station
    attached: Ints  # and that of the other face

    def __len__(self) -> int:
        return len(self.position)

    def take(self, rows: Ints | Bools) -> "Toes":
        return Toes(*(getattr(self, field.name)[rows] for field in fields(self)))

    def with_image(self, image_part: Ints) -> "Toes":
        both = self.take(np.tile(np.arange(len(self)), 2))
        image = slice(len(self), None)
        for vectors in (both.position, both.normal, both.away):
            vectors[image, 2] *= -1
        for parts in (both.plate, both.attached):
            parts[image] = image_part[parts[image]]
        return both


def face_areas(mesh: TetMesh) -> Floats:
    a, b, c = mesh.points[mesh.boundary.nodes[:, :3].T]
    areas: Floats = np.linalg.norm(np.cross(b - a, c - a), axis=1) / 2
    return areas


def mean_thickness(mesh: TetMesh) -> float:
    return float(snapped(2 * gauss_volumes(mesh).sum() / face_areas(mesh).sum()))


def find_toes(mesh: TetMesh, right_half_only: bool = False) -> Toes:
    """`mesh` need only follow the shape. The stations then serve every finer mesh of it."""
    wall = mean_thickness(mesh)
    creases = find_creases(mesh, _SPACING * wall, blend=wall)
    if right_half_only:
        right = np.tile(creases.position[: len(creases.position) // 2, 2] > 0, 2)
        creases = creases.take(right)
    caster = RayCaster(mesh, _REACH * wall)
    run, free_edge = _run(caster, creases, _SKIM * wall)
    depth = _depth(caster, creases, run, wall)
    width = _width(caster, creases, _SKIM * wall)

    # A narrow face over deep steel is the edge of a lapped plate, and one that slopes up from a
    # wider face is a modelled bead. Like a blend, it is weld, and its toe is on the other side.
    other = creases.opposite
    alike = (creases.normal * creases.normal[other]).sum(axis=1) * ~creases.on_blend[other]
    covered = (free_edge | (alike > 0.5)) & (2 * run < depth) & (run < 2 * wall)
    covered |= (alike > _BEAD_SLOPE) & (run < 1.5 * wall) & (1.5 * run < run[other])
    covered &= ~covered[other] | (run < run[other])
    covered |= creases.on_blend
    on_edge = (depth > 1.5 * width) | (free_edge & (2 * run < depth))
    # Where the rays ran out, as on the end of a very thick ear, longer ones must decide.
    if len(unsure := np.flatnonzero((depth >= caster.reach) & ~on_edge & ~covered)):
        far, deep = RayCaster(mesh, _FURTHER * caster.reach), creases.take(unsure)
        below = far.to_air(deep.position + _SKIM * wall * (deep.away - deep.normal), -deep.normal)
        on_edge[unsure] = below > 1.5 * _width(far, deep, _SKIM * wall)
    thickness = np.where(on_edge, np.minimum(EDGE_GAUGE, np.minimum(width, depth)), depth)
    thickness = np.maximum(thickness, 2 * _SKIM * wall)
    # Far surfaces and free edges keep their own stress, and so does the top of a low attachment.
    clear = np.where(free_edge, 0.8 * run, np.inf)
    zone = np.minimum(0.9 * thickness, clear)
    toes = Toes(
        position=creases.position,
        normal=creases.normal,
        away=creases.away,
        curvature=creases.curvature,
        thickness=thickness,
        run=np.minimum(run, 2 * thickness),
        half_length=np.where(on_edge, np.clip(width, thickness, 4 * thickness), thickness),
        zone=zone,
        core=np.clip(clear[other], zone / 4, zone),
        hemmed_in=~free_edge,
        on_edge=on_edge,
        plate=mesh.material[creases.element],
        attached=mesh.material[creases.element[other]],
    )
    return _thinned(toes.take(~covered))


def from_junction(toes: Toes) -> Floats:
    """Return how far each station is from where toes turn, end or cross, in thicknesses."""
    if len(toes) == 0:
        return np.empty(0)
    along, reach = np.cross(toes.normal, toes.away), _JUNCTION * toes.thickness
    near = KDTree(toes.position).query_ball_point(
        toes.position, np.minimum(reach, 2 * np.median(reach))
    )
    own = np.repeat(np.arange(len(toes)), [len(each) for each in near])
    other = np.fromiter(chain.from_iterable(near), np.intp)
    turns = np.abs(dot(along[own], along[other])) < 0.9
    at_junction = toes.on_edge.copy()
    at_junction[own[turns]] = at_junction[other[turns]] = True
    distance: Floats = KDTree(toes.position[at_junction]).query(toes.position)[0]
    return snapped(distance / toes.thickness)


def spans(toes: Toes) -> Floats:
    """Return how far each station is from a toe that faces it, on either side of its plate.

    It is infinite where there is none within `_SPANS`.
    """
    found = np.full(len(toes), np.inf)
    apart = 2 * toes.thickness.max(initial=1)  # so that toes which face another way are far off
    facing = KDTree(np.c_[toes.position, -apart * toes.away])
    for step in _SPANS[::-1]:
        ahead = toes.position + (step * toes.thickness)[:, None] * toes.away
        distance, other = facing.query(np.c_[ahead, apart * toes.away], distance_upper_bound=apart)
        other = np.minimum(other, len(toes) - 1)
        met = (distance < _SPANS.step * toes.thickness) & (toes.plate[other] == toes.plate)
        found[met] = dot(toes.position[other] - toes.position, toes.away)[met]
    return snapped(found)


def _run(caster: RayCaster, creases: Creases, skim: float) -> tuple[Floats, Bools]:
    """How far the face goes on, and whether it ends in a free edge rather than another wall."""
    lift = skim * creases.normal
    to_wall = caster.to_steel(creases.position + lift, creases.away)
    to_edge = caster.to_air(creases.position - lift, creases.away)
    return np.minimum(to_wall, to_edge), to_edge < to_wall


def _width(caster: RayCaster, creases: Creases, skim: float) -> Floats:
    """How wide the steel under the face is, along the toe."""
    along = np.cross(creases.normal, creases.away)
    start = creases.position + skim * (creases.away - creases.normal)
    return caster.to_air(start, along) + caster.to_air(start, -along)


def _depth(caster: RayCaster, creases: Creases, run: Floats, wall: float) -> Floats:
    """The plate's thickness, looking past any other plate that stands behind it."""
    skim = _SKIM * wall
    soundings = []
    for distance in (np.minimum(skim, run / 2), np.minimum(_BACKING * wall, 0.75 * run)):
        rise = creases.curvature[:, 0] * distance**2 / 2 - skim
        start = creases.position + distance[:, None] * creases.away + rise[:, None] * creases.normal
        soundings.append(snapped(caster.to_air(start, -creases.normal) + skim))
    toe, beyond = soundings
    depth = np.where(beyond < toe / 1.5, beyond, toe)
    first, second = _same_side(creases, _BACKING * wall)
    thinnest = depth.copy()
    np.minimum.at(thinnest, first, depth[second])
    return np.where(thinnest < depth / 2, thinnest, depth)


def _same_side(stations: Creases | Toes, within: float) -> tuple[Ints, Ints]:
    """Pairs of stations, both ways round, that lie near each other on one side of one toe."""
    pairs = KDTree(stations.position).query_pairs(within, output_type="ndarray")
    first, second = np.r_[pairs, pairs[:, ::-1]].T
    alike = (stations.normal[first] * stations.normal[second]).sum(axis=1) > 0.9
    alike &= (stations.away[first] * stations.away[second]).sum(axis=1) > 0.9
    return first[alike], second[alike]


def _thinned(toes: Toes) -> Toes:
    """Keep the ends of each toe, where stress peaks, and a station every half thickness or so."""
    if len(toes) == 0:
        return toes
    gap = 0.4 * toes.thickness
    first, second = _same_side(toes, gap.max())
    offset = toes.position[second] - toes.position[first]
    close = np.linalg.norm(offset, axis=1) < np.minimum(gap[first], gap[second])
    close &= toes.on_edge[first] == toes.on_edge[second]
    first, second, offset = first[close], second[close], offset[close]
    ahead = (offset * np.cross(toes.normal, toes.away)[first]).sum(axis=1) > 0
    rows = np.arange(len(toes))
    is_end = ~(np.isin(rows, first[ahead]) & np.isin(rows, first[~ahead]))
    order = np.argsort(first, kind="stable")
    neighbours = np.split(second[order], np.searchsorted(first[order], rows[1:]))
    keep = is_end.copy()
    for row in rows[~is_end]:
        keep[row] = not keep[neighbours[row]].any()
    return toes.take(keep)
