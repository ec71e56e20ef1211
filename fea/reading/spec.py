"""From a TOML file to a validated model, or to one message that says what to change."""

import re
import tomllib
from collections.abc import Iterator
from pathlib import Path
from typing import Any, TypeVar

from pydantic import BaseModel, ConfigDict, ValidationError, ValidationInfo, field_validator

from fea.errors import InputError
from fea.reading.drawings import refuse_drawing
from fea.reading.messages import explain
from fea.reading.names import keyword
from fea.reading.text import MEGABYTE, decode, read_bytes, refuse_unreadable
from fea.reading.units import alternatives, keywords
from fea.records import FORMAT

LARGEST_FILE = MEGABYTE
# What word processors and mail programs make of quotes, spaces and minus signs.
_TYPOGRAPHY = str.maketrans("“”„‘’\xa0\u202f−–", '"""\'\'  --')

Model = TypeVar("Model", bound=BaseModel)


class Spec(BaseModel):
    """A table of an input file."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)

    def faults(self) -> Iterator[str]:
        """Yield what is wrong with its keys taken together. Only the first fault is sought."""
        yield from ()

    def model_post_init(self, _: object, /) -> None:
        if fault := next(self.faults(), None):
            raise ValueError(fault)

    @field_validator("*", mode="before")
    @classmethod
    def _as_meant(cls, given: object, info: ValidationInfo) -> object:
        """Return a keyword in its own letter case, and a name such as 4140 as text."""
        kind = cls.model_fields[info.field_name or ""].annotation
        if isinstance(given, str):
            return keyword(given, keywords(kind)) or given
        if isinstance(given, int):
            kinds = list(alternatives(kind))
            takes_numbers = int in kinds or float in kinds
            if isinstance(given, bool) and bool not in kinds and takes_numbers:
                raise ValueError(f"expected a number, not {str(given).lower()}")
            if type(given) is int and str in kinds and not takes_numbers:
                return str(given)
        return given


def read_toml(path: Path) -> dict[str, Any]:
    refuse_drawing(path)
    data = _parse(decode(read_bytes(path, LARGEST_FILE), path), path)
    for key, text in _texts(data):
        refuse_unreadable(text, f"{path}: {key}")
    version = data.get("format")
    if version is None:
        raise InputError(f"{path}: format: missing. Make `format = {FORMAT}` the first line.")
    if type(version) is int and version > FORMAT:
        raise InputError(
            f"{path}: format: this bucket-fea reads format {FORMAT}, but the file is in format "
            f"{version}. Upgrade bucket-fea."
        )
    if type(version) is not int or version != FORMAT:
        raise InputError(f"{path}: format: {version!r} is unknown. Write `format = {FORMAT}`.")
    return data


def validate(model: type[Model], data: object, source: Path | str) -> Model:
    try:
        return model.model_validate(data)
    except ValidationError as error:
        lines = explain(model, data, error)
    separator = " " if len(lines) == 1 else "\n  "
    raise InputError(separator.join([f"{source}:", *lines]))


def _texts(value: object, key: str = "") -> Iterator[tuple[str, str]]:
    """Yield every key and every text, with the dotted key at which it stands."""
    if isinstance(value, str):
        yield key, value
    elif isinstance(value, dict | list):
        for step, inner in value.items() if isinstance(value, dict) else enumerate(value, start=1):
            place = f"{key}.{step}".removeprefix(".")
            yield place, str(step)
            yield from _texts(inner, place)


def _parse(text: str, path: Path) -> dict[str, Any]:
    """Return the data. Typography is undone only on lines that fail, so names keep their own."""
    lines = text.split("\n")
    for _ in range(200):
        try:
            return tomllib.loads("\n".join(lines))
        except tomllib.TOMLDecodeError as error:
            place = re.search(r"at line (\d+)", str(error))
            number = int(place[1]) if place else len(text.rstrip().split("\n"))
            line = lines[number - 1]
            if line == line.translate(_TYPOGRAPHY):
                refuse_unreadable(line.partition("#")[0].strip(), f"{path}, line {number}")
                raise InputError(
                    f"{path}, line {number}: cannot read `{line.strip():.80}`. "
                    + _syntax_advice(line, str(error))
                ) from None
            lines[number - 1] = line.translate(_TYPOGRAPHY)
        except (RecursionError, ValueError):
            raise InputError(f"{path}: a value is too long or too deeply nested.") from None
    raise InputError(f'{path}: replace the curly quotes with straight ones (").')


def _syntax_advice(line: str, complaint: str) -> str:
    value = line.partition("=")[2].partition("#")[0].strip()
    if "overwrite" in complaint or "twice" in complaint:
        return "It is given twice: remove one."
    if re.fullmatch(r"[-+]?\d+,\d+", value):
        return "Write numbers with a decimal point and no commas."
    if re.fullmatch(r"[-+]?\.\d+|[-+]?\d+\.|0\d+", value):
        return "Write the number like 0.5, 5.0 or 5."
    if re.fullmatch(r"[^\"'\[\]{}]+", value):
        return f'Text, and a number with a unit, go in quotes: "{value:.60}".'
    if "\\" in value:
        return "Write paths with forward slashes."
    return f"It is not valid TOML: {complaint.partition(' (at ')[0].lower()}."
