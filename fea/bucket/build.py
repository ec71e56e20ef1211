"""From a bucket file's content to its solid."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any, TypeAlias

from fea.bucket.cad.cad_file import CadBucket, read_cad_bucket
from fea.bucket.cad.isolation import build_cad
from fea.bucket.parametric.bucket_file import ParametricBucket
from fea.bucket.parametric.builder import build_parametric
from fea.bucket.parametric.feasibility import first_fault
from fea.bucket.parametric.other_teeth import on_nominal_bowl
from fea.bucket.round_off import rounded_inputs
from fea.bucket.solid import Solid
from fea.errors import InputError
from fea.reading.settings import apply_settings
from fea.reading.spec import validate

Bucket: TypeAlias = ParametricBucket | CadBucket


def read_bucket(
    source: Mapping[str, Any],
    settings: Mapping[str, object] | None = None,
    origin: Path | str = "bucket",
    folder: Path = Path(),
) -> Bucket:
    """Check data that was read from `origin`, and refuse what cannot be built.

    A STEP file's path starts from the bucket file's folder, or without such a file from `folder`.
    """

    data = apply_settings(source, settings or {})
    if "step" in data:
        if data["step"] != source.get("step"):  # another drawing was set on recorded inputs
            data.pop("step_sha256", None)
        return read_cad_bucket(data, origin, origin.parent if isinstance(origin, Path) else folder)
    if settings and "teeth.length" in settings and "tip_radius" not in settings:
        own = source.get("teeth")
        if isinstance(own, dict) and "length" in own and isinstance(data["teeth"], dict):
            data["teeth"].setdefault("nominal_length", own["length"])
    bucket = on_nominal_bowl(validate(ParametricBucket, data, origin))
    if fault := first_fault(bucket):
        raise InputError(f"{origin}: {fault}.")
    return bucket


def build_solid(bucket: Bucket, whole: bool = False) -> Solid:
    """Return the solid. A symmetric one is kept as its right half, unless it is wanted `whole`."""
    if isinstance(bucket, CadBucket):
        drawn = build_cad(bucket)
        return drawn if whole else drawn.half or drawn
    return build_parametric(rounded_inputs(bucket), mirrored=not whole)
