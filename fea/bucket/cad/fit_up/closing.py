"""Close near misses, seat the teeth and bridge the weld gaps; and say what was done."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from fea.arrays import vec3
from fea.bucket.cad.fit_up.facing import NEAR, Face, Facing, find_neighbours
from fea.bucket.cad.fit_up.moves import EXACT, Moves, plan_moves
from fea.bucket.cad.fit_up.reshape import CannotReshape, Reshaper
from fea.bucket.cad.fit_up.seats import find_seats
from fea.bucket.cad.joining import (
    TOUCHING,
    JointGap,
    Owners,
    leave_out_line,
    listed,
    names,
    share_a_face,
)
from fea.bucket.cad.model import WIDEST_GAP, JointKind
from fea.bucket.cad.shapes import Plane
from fea.bucket.cad.step_file import Drawn
from fea.bucket.cad.surface import triangulate
from fea.bucket.cad.thickness import part_thickness
from fea.bucket.gmsh_session import Gmsh
from fea.errors import InputError

_CLEARANCE = 0.004  # of the bucket's diagonal: the most between a tooth and its nose
_SEATED = 0.7  # of the pocket that lies so near must come to bear


@dataclass(frozen=True, eq=False)
class FitUp:
    owners: Owners  # not yet joined
    closed: list[JointGap]
    left_open: list[JointGap]
    teeth: frozenset[Drawn]
    sections: dict[Drawn, tuple[float, bool]]  # as drawn, of the bodies that have changed
    gained: dict[Drawn, float]  # volume

    def once_joined(self, gmsh: Gmsh, owners: Owners) -> "FitUp":
        """Return the fit-up with the near misses that joining itself has closed."""
        met = [
            gap
            for gap in self.left_open
            if gap.kind == "near touch" and share_a_face(gmsh, owners, gap.bodies)
        ]
        listed_already = [set(gap.bodies) for gap in self.closed]
        new = {frozenset(gap.bodies): gap for gap in met if set(gap.bodies) not in listed_already}
        left_open = [gap for gap in self.left_open if gap not in met]
        return replace(self, closed=[*self.closed, *new.values()], left_open=left_open)


def fit_up(gmsh: Gmsh, bodies: Sequence[Drawn], weld_gap: float) -> FitUp:
    owners = {body.tag: body for body in bodies}
    if len(bodies) == 1:
        return FitUp(owners, [], [], frozenset(), {}, {})
    surface = triangulate(gmsh, names(owners))
    found = find_neighbours(gmsh, surface, WIDEST_GAP + NEAR)
    clearance = _CLEARANCE * surface.diagonal
    seats = find_seats([facing for facing in found.facings if facing.width < clearance])
    seats.pop(max(owners, key=lambda tag: owners[tag].volume), None)  # which is no tooth

    def kind(facing: Facing) -> JointKind | None:
        if facing.overlaps:
            return "overlap"
        if teeth := facing.bodies & seats.keys():  # which are welded to nothing
            on_nose = any(seats[tooth] in facing.bodies for tooth in teeth)
            return "tooth seat" if on_nose and facing.width < clearance else None
        return "near touch" if facing.width <= NEAR else "weld gap"

    to_close = [
        facing
        for facing in found.facings
        if kind(facing) and (kind(facing) != "weld gap" or facing.width <= weld_gap + TOUCHING)
    ]
    moves = plan_moves(found, surface, to_close, seats)
    changing = sorted({face.body for face in moves.moved})
    sections = {owners[b]: part_thickness(gmsh, surface.take(surface.body == b)) for b in changing}
    made, stuck = _moved_bodies(gmsh, found.faces, moves, changing)
    closed = [each for each in moves.closed if not {each.face, each.other} & stuck]
    left_open = [
        each
        for each in found.facings
        if each.width > TOUCHING and not each.overlaps and each not in closed
    ]
    for tooth, adapter in seats.items():
        pocket = [each for each in to_close if each.bodies == {tooth, adapter}]
        seated = sum(each.area for each in pocket if each not in left_open)
        if seated < _SEATED * sum(each.area for each in pocket):
            raise InputError(
                f"{listed([owners[tooth]])} has clearance on the nose of "
                f'"{owners[adapter].name}", and the shapes are too unlike for it to be seated. '
                "Draw it without clearance; or, which keeps the load at the real tips, "
                + leave_out_line(owners[each] for each in seats)
            )

    def gaps(facings: Sequence[Facing]) -> Iterator[JointGap]:
        for pair in dict.fromkeys(facing.bodies for facing in facings):
            between = [facing for facing in facings if facing.bodies == pair]
            widest = max(between, key=lambda facing: (not facing.overlaps, facing.width))
            yield _gap(between, kind(widest) or "near touch", widest in to_close, owners, moves)

    occ = gmsh.model.occ
    gained = {owners[old]: occ.getMass(3, new) - owners[old].volume for old, new in made.items()}
    for each in closed:  # steel that both claimed was only ever there once
        if each.overlaps:
            body = owners[each.face.body]
            gained[body] = gained.get(body, 0) - float(each.areas @ each.gaps)
    gmsh.model.mesh.clear()
    occ.remove([(3, old) for old in made], recursive=True)
    occ.synchronize()
    return FitUp(
        owners={made.get(tag, tag): body for tag, body in owners.items()},
        closed=list(gaps(closed)),
        left_open=[gap for each in left_open if kind(each) for gap in gaps([each])],
        teeth=frozenset(owners[tooth] for tooth in seats),
        sections=sections,
        gained=gained,
    )


def _moved_bodies(
    gmsh: Gmsh, faces: Mapping[int, Face], moves: Moves, bodies: Sequence[int]
) -> tuple[dict[int, int], set[Face]]:
    """Return the new tag of each body that changed, and the faces that could not be moved."""
    reshaper = Reshaper(gmsh, faces, moves)
    made, stuck = {}, set()
    for body in bodies:
        try:
            made[body] = reshaper.reshaped(body)
        except CannotReshape:
            own = [face for face in moves.moved if face.body == body]
            across = {face for each in moves.closed for face in (each.face, each.other)}
            rises = {face: face.travel(moves.shapes[face.tag]) for face in own if face in across}
            # One that is a little askew is built into its neighbour, and trimmed in joining.
            flat = {
                face: float(rise.max() + 2 * NEAR * (np.ptp(rise) > EXACT))
                for face, rise in rises.items()
                if isinstance(face.shape, Plane) and np.ptp(rise) < NEAR < rise.min()
            }
            stuck |= set(own) - flat.keys()
            if flat:
                made[body] = _padded(gmsh, body, flat)
    return made, stuck


def _padded(gmsh: Gmsh, body: int, rises: Mapping[Face, float]) -> int:
    """Return the body with these faces padded: one that meets a rounded corner cannot move."""
    occ = gmsh.model.occ
    pads = [
        piece
        for face, rise in rises.items()
        for piece in occ.extrude(occ.copy([(2, face.tag)]), *rise * face.outward)
        if piece[0] == 3
    ]
    return int(occ.fuse(occ.copy([(3, body)]), pads)[0][0][1])


def _gap(
    between: Sequence[Facing], kind: JointKind, wanted: bool, owners: Owners, moves: Moves
) -> JointGap:
    largest = max(between, key=lambda facing: facing.area)
    middle = largest.areas @ largest.points / largest.area
    at = largest.points[np.linalg.norm(largest.points - middle, axis=1).argmin()]
    filled = [each for each in between if not {each.face.tag, each.other.tag} & moves.carried]
    return JointGap(
        bodies=(owners[largest.face.body], owners[largest.other.body]),
        kind=kind,
        width=max(facing.width for facing in between),
        volume=sum(float(facing.areas @ facing.gaps) for facing in filled if not facing.overlaps),
        at=vec3(at),
        wanted=wanted,
    )
