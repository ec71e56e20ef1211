"""Convert in a process of its own: on a bad file OpenCASCADE can crash, or never return."""

from dataclasses import replace
from functools import lru_cache, partial
from pathlib import Path

from fea.bucket.cad.cad_file import CadBucket, read_step
from fea.bucket.cad.model import CadSolid
from fea.bucket.cad.step_file import check_text
from fea.bucket.cad.step_text import step_text
from fea.bucket.gmsh_session import session
from fea.child import Child, ChildFailed, ChildTimedOut
from fea.errors import InputError, UntrustworthyResult, blaming
from fea.notices import Notice

TIME_LIMIT = 300
_REPAIR = "Check the model for faults in CAD, simplify it, and export it again."


def build_cad(bucket: CadBucket) -> CadSolid:
    return _built(bucket.model_dump_json())


@lru_cache(maxsize=4)
def _built(recorded: str) -> CadSolid:
    """Return the solid, which is kept: `compare` and `sweep` look at it before they solve it.

    The key holds the STEP file's digest, so a changed drawing is converted again.
    """
    bucket = CadBucket.model_validate_json(recorded)
    path = Path(bucket.step)
    text, doubts = step_text(read_step(path, bucket.step_sha256), bucket.code_page, path)
    with blaming(f"{path}: "):
        doubts += check_text(text)
        with session():  # so that a missing system library is not blamed on the file
            pass
        return _in_child(bucket, text, doubts)


def _in_child(bucket: CadBucket, text: str, doubts: list[Notice]) -> CadSolid:
    try:
        with Child() as child:
            result = child.call(partial(_converted, bucket, text, doubts, child.folder), TIME_LIMIT)
    except ChildTimedOut:
        raise InputError(f"reading it took more than {TIME_LIMIT} s. {_REPAIR}") from None
    except ChildFailed as cause:
        raise InputError(f"reading its shapes failed ({cause!s:.200}). {_REPAIR}") from None
    if isinstance(result, str):
        raise InputError(result)
    return result


def _converted(bucket: CadBucket, text: str, doubts: list[Notice], scratch: Path) -> CadSolid | str:
    """Return the solid, or why there is none."""
    from fea.bucket.cad.convert import convert
    from fea.bucket.cad.symmetry import right_half

    try:
        solid = convert(bucket, text, scratch)
    except InputError as error:
        return str(error)
    except UntrustworthyResult as error:
        return f"its shapes cannot be used ({error}). {_REPAIR}"
    solid = replace(solid, warnings=(*doubts, *solid.warnings))
    return replace(solid, half=right_half(solid))
