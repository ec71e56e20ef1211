"""The form of a study, from its published schema. No key is named here."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cache
from typing import Any

import tomlkit

from fea.app.study_files import StudyFiles, comment_of, is_assumed
from fea.jobs.schema.recipe import study_schema
from fea.phrases import present_style
from fea.reading.numerals import split_numeral
from fea.reading.settings import parse_settings


@dataclass(frozen=True)
class Field:
    key: str
    text: str
    is_text: bool  # so that a name such as "true" or "12" stays one
    metric_unit: str  # of a bare number
    list_unit: str  # of the bare numbers in a list, which are never converted
    choices: list[str]
    default: str
    comment: str
    is_assumed: bool

    @property
    def unit(self) -> str:
        return self.list_unit or present_style().unit(self.metric_unit)[0]

    def value(self, typed: str) -> object:
        """Return what goes into the file. A bare number is in the unit that is shown."""
        if not (typed := typed.strip()) or self.is_text:
            return typed or None
        numeral, rest = split_numeral(typed)
        has_unit = any(letter.isalpha() or letter in "\"'”″′" for letter in rest)
        if numeral and not has_unit and self.metric_unit not in ("", self.unit):
            return f"{typed} {self.unit}"
        return parse_settings([f"value={typed}"])["value"]


@dataclass(frozen=True)
class Group:
    key: str
    title: str
    is_present: bool
    is_optional: bool
    fields: list[Field] = field(default_factory=list)
    groups: list["Group"] = field(default_factory=list)

    def all(self) -> Iterator["Group"]:
        yield self
        for group in self.groups:
            yield from group.all()

    def all_fields(self) -> dict[str, Field]:
        return {each.key: each for group in self.all() for each in group.fields}


_schema = cache(study_schema)


def study_form(files: StudyFiles) -> Group:
    own = {key: files.own.item(key) for key in files.own}
    return _group("", "study", _schema(), own | files.parts, False)


def faults_by_field(message: str, form: Group) -> dict[str, str]:
    """Return each line of a message by the key that it names, and the others under no key."""
    keys = {key: key for key in form.all_fields()}
    for group in form.all():  # a message calls a case by its name
        names = (each.text for each in group.fields if each.key == f"{group.key}.name")
        label = f"{group.key.partition('.')[0]}.{next(names, '')}"
        keys |= {group.key: group.key, label: group.key}
        keys |= {label + each.key.removeprefix(group.key): each.key for each in group.fields}
    found, (first, *lines) = dict[str, str](), message.split("\n  ")
    for line in [f"{first} {line}" for line in lines] or [first]:
        _, *named = (each.removesuffix(", as worn") for each in line.split(": "))
        # A line begins with its file, and that of the bucket or the machine has keys of its own.
        paths = (".".join(named[:count]) for count in range(len(named), 0, -1))
        tried = (part + path for path in paths for part in ("", "bucket.", "machine."))
        key = next((keys[each] for each in tried if each in keys), "")
        found[key] = f"{found.get(key, '')} {line}".strip()
    return found


def _branches(schema: Any) -> list[Any]:
    if "$ref" in schema:
        return _branches(_schema()["$defs"][schema["$ref"].rpartition("/")[2]])
    if "anyOf" in schema and "properties" not in schema:
        return [branch for each in schema["anyOf"] for branch in _branches(each)]
    return [] if schema.get("type") == "null" else [schema]


def _table(branches: list[Any], data: Any) -> Any:
    """Return the schema of the table that has most of the data's keys, if any is a table's."""
    tables = (each for each in branches if "properties" in each)
    return max(tables, key=lambda each: len(each["properties"].keys() & data), default=None)


def _group(key: str, title: str, schema: Any, data: Any, optional: bool) -> Group:
    group, stated = Group(key, title.replace("_", " "), data is not None, optional), data or {}
    for name, spec in schema["properties"].items():
        inner, branches = f"{key}.{name}".lstrip("."), _branches(spec)
        value = data.item(name) if name in stated and hasattr(data, "item") else stated.get(name)
        may_go = name not in schema.get("required", ()) and inner not in ("bucket", "machine")
        entries = [each for branch in branches for each in _branches(branch.get("items", {}))]
        is_table = isinstance(value, Mapping) or (value is None and not _takes_text(branches))
        if is_table and (table := _table(branches, value or {})):
            group.groups.append(_group(inner, name, table, value, may_go))
        elif _table(entries, {}) and all(isinstance(each, Mapping) for each in value or ()):
            # One more entry is offered, but not inside another that is only offered.
            listed = [*(value or ()), *([None] if data is not None or key.count(".") < 1 else [])]
            group.groups.extend(
                _group(f"{inner}.{n}", _title(name, n, e), _table(entries, e or {}), e, True)
                for n, e in enumerate(listed, start=1)
            )
        elif not any("const" in each and each["const"] == 1 for each in branches):
            group.fields.append(_field(inner, spec, branches, value, data))
    return group


def _title(name: str, number: int, entry: Any) -> str:
    return f"{name} {number}" + (f": {entry['name']}" if entry and "name" in entry else "")


def _takes_text(branches: list[Any]) -> bool:
    return any(each.get("type") == "string" for each in branches)


def _unit(branches: list[Any]) -> str:
    return str(next((each["x-unit"] for each in branches if "x-unit" in each), ""))


def _field(key: str, spec: Any, branches: list[Any], item: Any, table: Any) -> Field:
    entries = (each.get("prefixItems", [each.get("items", {})])[0] for each in branches)
    unit, list_unit = _unit(branches), _unit([e for entry in entries for e in _branches(entry)])
    words = (word for each in branches for word in each.get("enum", ()))
    switch = ["true", "false"] if any(each.get("type") == "boolean" for each in branches) else []
    value = item.unwrap() if hasattr(item, "unwrap") else item
    if (size := present_style().unit(unit)[1]) != 1 and type(value) in (int, float):
        value = float(f"{value / size:.5g}")
    return Field(
        key,
        _typed(value),
        all(each.get("type") == "string" for each in branches),
        unit,
        list_unit,
        [*map(str, words), *switch],
        _typed(spec.get("default")),
        comment_of(item),
        is_assumed(item, table),
    )


def _typed(value: Any) -> str:
    """Return a value as it would be typed after --set."""
    if value is None or isinstance(value, str):
        return value or ""
    line = tomlkit.array()
    line.append(value)
    return line.as_string()[1:-1]
