"""Write the schemas. Each is generated from the type that reads or writes that file."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from pydantic import TypeAdapter
from pydantic.json_schema import JsonSchemaValue

from fea.bucket.build import Bucket
from fea.bucket.cad.cad_file import CadBucket
from fea.bucket.parametric.bucket_file import ParametricBucket
from fea.files import write_json
from fea.jobs import modules_named
from fea.joints.joint_file import PinFile
from fea.joints.stack_file import StackFile
from fea.loads.case_file import MachineCase, StatedCase
from fea.loads.case_list import ManyCases
from fea.machine.machine_file import MachineSpec
from fea.reading.units import AS_TYPED
from fea.study.study_file import StudySpec

_DIALECT = {"$schema": "https://json-schema.org/draft/2020-12/schema"}
_INPUTS: Mapping[str, Any] = {
    "bucket": Bucket,
    "machine": MachineSpec,
    "joint": PinFile,
    "stack-up": StackFile,
}
# pydantic leaves its own name on a limit that follows a validator.
_LIMITS = {"gt": "exclusiveMinimum", "ge": "minimum", "lt": "exclusiveMaximum", "le": "maximum"}


def write_schemas(folder: Path) -> list[str]:
    """Write the schemas, and return the names of their files."""
    files = {f"{name}.schema.json": schema for name, schema in schemas().items()}
    for name, schema in files.items():
        write_json(folder / name, schema)
    return list(files)


def schemas() -> dict[str, JsonSchemaValue]:
    results = {
        f"{job}-result": getattr(module, f"{job.title()}Result")
        for job, module in modules_named("result").items()
    }
    found = {name: TypeAdapter(kind).json_schema() for name, kind in {**_INPUTS, **results}.items()}
    typed = {name: _DIALECT | _as_typed(each) for name, each in found.items()}
    return {"study": study_schema(), **typed}


def study_schema() -> JsonSchemaValue:
    """Return a study's schema as typed: it may name parts by file, and share keys among cases."""
    schema, many = StudySpec.model_json_schema(), ManyCases.model_json_schema()["properties"]
    schema["required"].remove("name")
    schema["required"].remove("required_safety_factor")
    schema["anyOf"] = [{"required": [key]} for key in ("criteria", "required_safety_factor")]
    schema["properties"]["criteria"]["anyOf"].append({"type": "boolean"})
    for part in "bucket", "machine":
        schema["properties"][part]["anyOf"].append({"type": "string", "description": "A file."})
    for inline in ParametricBucket, CadBucket, MachineSpec:
        schema["$defs"][inline.__name__]["required"].remove("format")
    for kind in MachineCase, StatedCase:
        case = schema["$defs"][kind.__name__]
        rows = {"type": "array", "items": {"$ref": f"#/$defs/{kind.__name__}"}}
        case["properties"] |= many | {"rows": rows}
        del case["required"]
    return {**_DIALECT, **_as_typed(schema)}


def _as_typed(schema: Any) -> Any:
    if isinstance(schema, list):
        return [_as_typed(each) for each in schema]
    if not isinstance(schema, dict):
        return schema
    changed = {_LIMITS.get(key, key): _as_typed(value) for key, value in schema.items()}
    if schema.get("type") == AS_TYPED:  # the limits of a quantity are in internal units
        return {key: value for key, value in changed.items() if key not in _LIMITS.values()}
    return changed
