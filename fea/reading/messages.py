"""pydantic's findings in the words of the user's file: the dotted key, the fault and the fix."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, get_args, get_origin

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from fea.reading.names import nearest, suggestion
from fea.reading.units import Quantity, alternatives

_MOST_SHOWN = 8
_LIMITS = {"gt": "more than", "ge": "at least", "lt": "less than", "le": "at most"}
_EXPECTED = {
    "model": "a table of keys",
    "dict": "a table of keys",
    "list": "a list in square brackets",
    "tuple": "a list in square brackets",
    "string": "text in quotes",
    "path": "a file name in quotes",
    "int": "a whole number",
    "float": "a number",
    "bool": "true or false",
}


@dataclass(frozen=True)
class _Location:
    """Where an error lies: its dotted key, the keys valid beside it, and the types it may have."""

    key: str
    siblings: list[str]
    # The keys that just one of the tables beside it has, each with that table.
    inner_keys: dict[str, str]
    types: list[Any]


def explain(model: type[BaseModel], data: object, error: ValidationError) -> list[str]:
    """Return one line for each key at fault."""
    found = [(details, _locate(model, data, details)) for details in error.errors()[:200]]
    # A misspelt key is one mistake, not an unknown key and a missing one.
    misspelt = {
        (*details["loc"][:-1], nearest(str(details["loc"][-1]), place.siblings))
        for details, place in found
        if details["type"] == "extra_forbidden"
    }
    # Of a union's complaints about one key, that of the member which took its shape says most.
    found.sort(key=lambda pair: pair[0]["type"].endswith("_type"))
    faults: dict[str, str] = {}
    for details, place in found:
        explained = details["type"] == "missing" and details["loc"] in misspelt
        deeper = details["type"] != "extra_forbidden" and any(
            other.key.startswith(f"{place.key}.") for _, other in found
        )
        if not explained and not deeper:
            fault = _fault(details, place)
            faults.setdefault(place.key, fault if fault.endswith((".", "?")) else f"{fault}.")
    lines = [f"{key}: {fault}" if key else fault for key, fault in faults.items()]
    if len(lines) > _MOST_SHOWN:
        lines[_MOST_SHOWN:] = ["and more."]
    return lines


def _fault(details: ErrorDetails, place: _Location) -> str:
    kind, context, given = details["type"], details.get("ctx", {}), details["input"]
    quantity = next((marker for marker in place.types if isinstance(marker, Quantity)), None)
    if kind == "extra_forbidden":
        key = str(details["loc"][-1])
        if table := place.inner_keys.get(key):
            return f'unknown here. Did you mean "{table}.{key}"?'
        return f"unknown key. {suggestion(key, place.siblings)}"
    if kind == "missing":
        if quantity is None:
            return "missing. Add it"
        return f"missing. Add it ({quantity.dimension.noun}, in {quantity.dimension.bare_unit})"
    if kind in ("value_error", "assertion_error"):
        return str(context["error"])
    for limit, words in _LIMITS.items():
        if limit in context:
            bound = quantity.write(float(context[limit])) if quantity else context[limit]
            return f"must be {words} {bound}"
    if kind in ("literal_error", "enum"):
        return f"must be {context['expected']}, not {_shown(given)}".replace("'", '"')
    if kind in ("too_short", "too_long"):
        count = context.get("min_length", context.get("max_length"))
        words = "at least" if kind == "too_short" else "at most"
        return f"needs {words} {count} {'entry' if count == 1 else 'entries'}"
    expected = _EXPECTED.get(kind.partition("_")[0])
    if expected and kind.endswith(("_type", "_parsing", "_from_float")):
        return f"expected {expected}, not {_shown(given)}"
    return details["msg"][:1].lower() + details["msg"][1:]


def _shown(given: object) -> str:
    if isinstance(given, Mapping):
        return "a table"
    if isinstance(given, list):
        return "a list"
    return f'"{given:.60}"' if isinstance(given, str) else f"{given!s:.60}".lower()


def _locate(model: type[BaseModel], data: Any, details: ErrorDetails) -> _Location:
    """Follow the error through the data and the model together."""
    parts: list[str] = []
    parents: list[Any] = []
    types: list[Any] = [model]
    for position, step in enumerate(details["loc"], start=1):
        absent = details["type"] == "missing" and position == len(details["loc"])
        if isinstance(step, int):
            is_list = isinstance(data, Sequence) and not isinstance(data, str)
            data = data[step] if is_list and step < len(data) else None
            name = data.get("name") if isinstance(data, Mapping) else None
            is_label = isinstance(name, str) and name.isprintable() and 0 < len(name) < 60
            parts.append(str(name) if is_label and "." not in str(name) else str(step + 1))
        elif absent or (isinstance(data, Mapping) and step in data):
            data = None if absent else data[step]
            parts.append(step)
        else:  # Not a key but the label of a union's member.
            types = [kind for kind in types if getattr(kind, "__name__", "") == step] or types
            continue
        parents = types
        types = [inner for kind in types for inner in _inside(kind, step)]
    siblings = {key: parent for parent in parents for key in _fields(parent)}
    homes = [
        (key, table)
        for table, parent in siblings.items()
        for kind in _inside(parent, table)
        for key in _fields(kind)
    ]
    counts = Counter(key for key, _ in homes)
    inner_keys = {key: table for key, table in homes if counts[key] == 1}
    return _Location(".".join(parts), list(siblings), inner_keys, types)


def _fields(kind: Any) -> dict[str, Any]:
    if get_origin(kind) is None and isinstance(kind, type) and issubclass(kind, BaseModel):
        return {field.alias or name: field for name, field in kind.model_fields.items()}
    return {}


def _inside(kind: Any, step: str | int) -> Iterator[Any]:
    if field := _fields(kind).get(str(step)):
        yield from field.metadata
        yield from alternatives(field.annotation)
    elif arguments := [argument for argument in get_args(kind) if argument is not ...]:
        index = min(step, len(arguments) - 1) if isinstance(step, int) else -1
        yield from alternatives(arguments[index])
