"""The recipe from a STEP file's text to a solid in the bucket frame."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import ExitStack
from pathlib import Path

import numpy as np
from scipy.spatial.transform import Rotation

from fea.bucket.cad.cad_file import CadBucket
from fea.bucket.cad.features.digging import take_out
from fea.bucket.cad.features.finding import find_features
from fea.bucket.cad.features.lapping import find_laps
from fea.bucket.cad.fit_up.closing import FitUp, fit_up
from fea.bucket.cad.joining import TOUCHING, USUAL_GAP, Owners, join, listed, names
from fea.bucket.cad.model import BridgedJoint, CadSolid, Frame, VariedPart
from fea.bucket.cad.step_file import Drawn, bodies_named, read_bodies, size_doubt
from fea.bucket.cad.surface import Tessellation, triangulate
from fea.bucket.cad.thickness import open_seams, part_thickness
from fea.bucket.gmsh_session import Gmsh, imprint, model_bytes, remove_loose, session
from fea.bucket.mesh.laps import mark_laps
from fea.bucket.outline import Pin
from fea.bucket.solid import Body, Lap, Part, measure_body, weighed
from fea.errors import InputError, blaming
from fea.materials.steels import Steel, find_steel, with_filler
from fea.notices import Notice, unused


def convert(bucket: CadBucket, text: str, scratch: Path) -> CadSolid:
    with session() as gmsh, ExitStack() as blame:
        drawn = read_bodies(gmsh, text, scratch)
        steels, out = _steels(bucket, drawn), _named(bucket.leave_out, drawn, "leave_out")
        bought = _named(bucket.bought, drawn, "bought")
        kept = [body for body in drawn if body not in out]
        if not kept:
            raise InputError("leave_out: nothing is left.")
        warnings = []
        if doubt := size_doubt(gmsh, kept):  # then it is the likeliest cause of any other fault
            warnings.append(Notice("unusual_size", doubt))
            blame.enter_context(blaming(f"{doubt} If its size is right: "))
        left_out = [take_out(gmsh, body) for body in drawn if body in out]
        gmsh.model.occ.synchronize()
        fitted = fit_up(gmsh, kept, bucket.weld_gap or 0)
        owners = join(gmsh, fitted.owners, fitted.left_open)
        fitted = fitted.once_joined(gmsh, owners)
        surface = triangulate(gmsh, names(owners))
        # Small parts are welded on to large ones, and places are named in that order.
        order = sorted(set(owners.values()), key=lambda body: (-round(body.volume), body.name))
        if bought >= set(order):
            raise InputError("bought: that leaves no part to judge. Name fewer.")
        part_of = {tag: order.index(body) for tag, body in owners.items()}
        sections = [
            fitted.sections.get(body)
            or part_thickness(
                gmsh, surface.take(np.isin(surface.body, [t for t in owners if owners[t] is body]))
            )
            for body in order
        ]
        warnings += _fit_notices(bucket, fitted, surface, owners)
        found = find_features(gmsh, surface, owners, left_out, bucket)
        groups = dict.fromkeys(fitted.teeth, "teeth") | dict.fromkeys(found.bosses, "bosses")
        parts = tuple(
            _part(body.name, steels[body], *section, groups.get(body, ""), body not in bought)
            for body, section in zip(order, sections, strict=True)
        )
        _move_into(gmsh, found.frame)
        owners = _mark_bearings(gmsh, found.owners, (found.layout.arm_pin, found.layout.link_pin))
        bodies = {tag: measure_body(gmsh, tag, order.index(body)) for tag, body in owners.items()}
        brep = model_bytes(gmsh, ".brep")
        lapped = list(find_laps(surface, part_of, parts))
        laps, doubts = _chosen_laps(gmsh, bodies, lapped, order, drawn, bucket)
    bridges = tuple(
        BridgedJoint(
            parts=(gap.bodies[0].name, gap.bodies[1].name),
            kind=gap.kind,
            gap_mm=gap.width,
            added_steel_kg=gap.volume * steels[gap.bodies[0]].density * 1e3,
            position_mm=gap.at,
        )
        for gap in fitted.closed
        if set(gap.bodies) <= set(order)
    )
    measured = tuple(bodies.values())
    return CadSolid(
        brep=brep,
        mirrored=False,
        bodies=measured,
        parts=parts,
        outline=weighed(found.layout, measured, parts),
        tips=found.tips,
        cavity=tuple((float(x), float(y)) for x, y in found.cavity),
        warnings=(*warnings, *found.warnings, *doubts),
        laps=laps,
        frame=found.frame,
        left_out=tuple(body.name for body in drawn if body in out),
        bridges=bridges,
        added_mass=sum(volume * steels[body].density for body, volume in fitted.gained.items()),
    )


def _named(given: Sequence[str] | None, drawn: Sequence[Drawn], key: str) -> set[Drawn]:
    return {body for name in given or () for body in bodies_named(name, drawn, key)}


def _fit_notices(
    bucket: CadBucket, fitted: FitUp, surface: Tessellation, owners: Owners
) -> Iterator[Notice]:
    suspect = max(USUAL_GAP, 2 * (bucket.weld_gap or 0)) + TOUCHING
    narrow = [gap for gap in fitted.left_open if gap.width <= suspect]
    yield from open_seams(surface.take(surface.outer), owners, narrow)
    if hidden := [body for body in fitted.owners.values() if body not in owners.values()]:
        yield Notice(
            "hidden_body", f"Wholly inside other parts, and so left out: {listed(hidden)}."
        )
    if bucket.weld_gap and not any(gap.kind == "weld gap" for gap in fitted.closed):
        yield unused("weld_gap", "the drawing has no gap that it closes")


def _chosen_laps(
    gmsh: Gmsh,
    bodies: Mapping[int, Body],
    lapped: Sequence[Lap],
    order: Sequence[Drawn],
    drawn: Sequence[Drawn],
    bucket: CadBucket,
) -> tuple[tuple[Lap, ...], list[Notice]]:
    """Mark out the laps that the user has not fused, and return those that could be."""
    plates = {order[lap.plate] for lap in lapped}
    notices = [
        unused(f'"{name}" in fully_welded', "it is not a plate that lies on another part")
        for name in bucket.fully_welded or ()
        if not plates & _named([name], drawn, "fully_welded")
    ]
    fused = _named(bucket.fully_welded, drawn, "fully_welded")
    laps = [lap for lap in lapped if order[lap.plate] not in fused]
    marked = mark_laps(gmsh, bodies, laps, mirrored=False)[1]
    if failed := dict.fromkeys(order[lap.plate] for lap in laps if lap.plate not in marked):
        text = (
            f"The edge welds of {listed(failed)} in the STEP file could not be marked out, so it "
            "is joined over its whole face and is too stiff. Simplify its outline in CAD."
        )
        notices.append(Notice("fused_lap", text))
    return tuple(lap for lap in laps if lap.plate in marked), notices


def _steels(bucket: CadBucket, drawn: Sequence[Drawn]) -> dict[Drawn, Steel]:
    """Return each body's steel. A name for one body counts over a name that it shares."""
    names = dict.fromkeys(drawn, bucket.steel)
    stated = [(bodies_named(n, drawn, "part_steels"), s) for n, s in bucket.part_steels.items()]
    for bodies, steel in sorted(stated, key=lambda entry: -len(entry[0])):
        names.update(dict.fromkeys(bodies, steel))
    return {
        body: with_filler(find_steel(name, bucket.steels), bucket.filler_strength)
        for body, name in names.items()
    }


def _part(
    name: str, steel: Steel, thickness: float, is_plate: bool, group: str, judged: bool
) -> Part:
    with blaming(f'the part "{name}": '):
        steel.yield_strength(thickness)
    return (Part if is_plate else VariedPart)(name, steel, thickness, group, judged)


def _move_into(gmsh: Gmsh, frame: Frame) -> None:
    """Shift and turn the model: gmsh's general transformation would make splines of planes."""
    occ = gmsh.model.occ
    gmsh.model.mesh.clear()
    remove_loose(gmsh)
    occ.translate(occ.getEntities(3), *-frame.origin)
    turn = Rotation.from_matrix(frame.axes).as_rotvec()
    if (angle := np.linalg.norm(turn)) > 1e-12:
        occ.rotate(occ.getEntities(3), 0, 0, 0, *turn / angle, angle)
    occ.synchronize()


def _mark_bearings(gmsh: Gmsh, owners: Owners, pins: Sequence[Pin]) -> Owners:
    """End a face wherever a pin's bearing ends, so that every mesh loads the same length."""
    corners = np.array([gmsh.model.getValue(0, tag, []) for _, tag in gmsh.model.getEntities(0)])
    rings = [
        gmsh.model.occ.addCircle(*pin.centre, z, pin.diameter / 2)
        for pin in pins
        for z in np.ravel(pin.sides)
        if not (
            (abs(corners[:, 2] - z) < TOUCHING)
            & (np.linalg.norm(corners[:, :2] - pin.centre, axis=1) < 0.51 * pin.diameter)
        ).any()
    ]
    return imprint(gmsh, owners, rings)
