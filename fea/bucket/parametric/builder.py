"""Build a parametric bucket: whole, or only the right half, of which the left is the image."""

import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations, product

from fea.arrays import vec3
from fea.bucket.edge import edge_stretches
from fea.bucket.gmsh_session import Gmsh, model_bytes, remove_loose, session
from fea.bucket.outline import BucketLayout
from fea.bucket.parametric.bucket_file import BoltOnEdge, ParametricBucket
from fea.bucket.parametric.parts import BUILT
from fea.bucket.parametric.parts.ears import pins
from fea.bucket.parametric.parts.lifting_eye import hole_centre
from fea.bucket.parametric.parts.lip import bolt_row, plain_edge
from fea.bucket.parametric.parts.piece import Piece
from fea.bucket.parametric.parts.teeth import tips
from fea.bucket.parametric.parts.wear_plates import with_bare_floor
from fea.bucket.parametric.profile import Profile
from fea.bucket.solid import Lap, Part, Solid, lap_strip, measure_body, weighed
from fea.errors import InputError, UntrustworthyResult
from fea.materials.steels import find_steel, with_filler


def build_parametric(bucket: ParametricBucket, mirrored: bool = True) -> Solid:
    profile = Profile(bucket.as_worn())
    pieces = [piece for kind in BUILT for piece in kind(profile)]
    parts = tuple(_part(bucket, piece) for piece in pieces)
    number = {part.name: index for index, part in enumerate(parts)}
    least_z = 0.0 if mirrored else -math.inf
    built = [piece for piece in pieces if piece.high > least_z]
    with session() as gmsh:
        tags = _trimmed(gmsh, [_body(gmsh, profile, piece, least_z) for piece in built], built)
        bodies = tuple(
            measure_body(
                gmsh, tag, number[piece.name], number[piece.image_name] if mirrored else None
            )
            for tag, piece in zip(_join(gmsh, tags, built), built, strict=True)
        )
        brep = model_bytes(gmsh, ".brep")
    soil, lip, (arm_pin, link_pin) = tips(profile), profile.bucket.lip, pins(profile)
    eye = bucket.lifting_eye
    layout = BucketLayout(
        eye=(complex(*hole_centre(profile, eye)), eye.hole_diameter) if eye else None,
        capacity=with_bare_floor(profile, profile.capacity()),
        width=bucket.width,
        arm_pin=arm_pin,
        link_pin=link_pin,
        tips=tuple(tip.point for tip in soil),
        lip_centre=vec3((*profile.floor(-lip.length / 2, lip.thickness / 2), 0)),
        edge=() if bucket.teeth else edge_stretches(plain_edge(profile), bucket.contact_length),
    )
    return Solid(
        brep,
        mirrored,
        bodies,
        parts,
        weighed(layout, bodies, parts),
        soil,
        cavity=tuple((float(x), float(y)) for x, y in profile.cavity()),
        laps=tuple(_laps(profile.bucket, built, number)),
        bolts=bolt_row(profile, number),
        may_have_fillets=False,
    )


def _part(bucket: ParametricBucket, piece: Piece) -> Part:
    if piece.group == "pins":
        name, thickness = bucket.pins.steel, bucket.pins.diameters["A11" in piece.name]
    else:
        plate = bucket.plates()[piece.group]
        name, thickness = plate.steel, plate.thickness
    steel = with_filler(find_steel(name or bucket.steel, bucket.steels), bucket.filler_strength)
    return Part(piece.name, steel, thickness, piece.group)


def _laps(
    bucket: ParametricBucket, built: Sequence[Piece], number: Mapping[str, int]
) -> Iterator[Lap]:
    plates = bucket.plates()
    for piece, base in product(built, built):
        if base.group in piece.lies_on and (base.low < 0 < base.high or base.high * piece.high > 0):
            plate, ends = plates[piece.group], (number[piece.name], number[base.name])
            strip = lap_strip(plate.thickness, plates[base.group].thickness)
            if isinstance(plate, BoltOnEdge):
                yield Lap(*ends, plate.hole_diameter / 2, bolted=True)
            elif getattr(plate, "width", math.inf) > 3 * strip:
                yield Lap(*ends, strip)


def _body(gmsh: Gmsh, profile: Profile, piece: Piece, least_z: float) -> int:
    if not (piece.tapered and profile.bucket.taper):
        return piece.build(gmsh, max(piece.low, least_z), piece.high)
    occ, spare = gmsh.model.occ, profile.bucket.tip_radius
    body = [(3, piece.build(gmsh, max(piece.low - spare, least_z), piece.high + spare))]
    for end, way in (piece.low, -1), (piece.high, 1):
        if end > least_z:
            body = occ.cut(body, [(3, _beyond(gmsh, profile, end, way))])[0]
    return int(body[0][1])


def _beyond(gmsh: Gmsh, profile: Profile, z: float, way: int) -> int:
    """Return a box of all that lies one way from a tapered side, which is at `z` in the mouth."""
    size, closing, occ = 8 * profile.bucket.tip_radius, profile.closing, gmsh.model.occ
    x, y = profile.mouth[0]
    box = occ.addBox(x - size / 2, y - size / 2, z if way > 0 else z - size, size, size, size)
    turn = math.copysign(profile.bucket.taper or 0, z)
    occ.rotate([(3, box)], x, y, z, -closing[1], closing[0], 0, turn)
    return int(box)


def _trimmed(gmsh: Gmsh, tags: Sequence[int], pieces: Sequence[Piece]) -> list[int]:
    kept = []
    for tag, piece in zip(tags, pieces, strict=True):
        tools = [
            (3, t) for t, other in zip(tags, pieces, strict=True) if other.group in piece.trimmed_by
        ]
        left = gmsh.model.occ.cut([(3, tag)], tools, removeTool=False)[0] if tools else [(3, tag)]
        if len(left) != 1:
            raise InputError(
                f"bucket: {piece.group}: a wall cuts the {piece.name} in two. Change its offset."
            )
        kept.append(left[0][1])
    return kept


def _join(gmsh: Gmsh, tags: list[int], pieces: list[Piece]) -> list[int]:
    """Make touching faces shared. No piece overlaps another, so each must come back whole."""
    occ = gmsh.model.occ
    volumes = [occ.getMass(3, tag) for tag in tags]
    _, children = occ.fragment([(3, tag) for tag in tags], [])
    for (one, first), (other, second) in combinations(zip(pieces, children, strict=True), 2):
        if set(first) & set(second):
            raise InputError(
                f"bucket: {other.group}: the {other.name} runs into the {one.name}. "
                "Move it, or make it smaller."
            )
    for piece, volume, made in zip(pieces, volumes, children, strict=True):
        if len(made) != 1 or not math.isclose(occ.getMass(*made[0]), volume, rel_tol=1e-6):
            raise UntrustworthyResult(
                f"the {piece.name} changed when the parts were joined: it nearly coincides with "
                f"another. Change a dimension under [{piece.group}]."
            )
    remove_loose(gmsh)
    return [made[0][1] for made in children]
