"""A report in US units: its numbers, tables and sentences are converted as they are shown."""

import re
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import replace

from fea.output.cells import number
from fea.output.table import Cell, Table

# For each metric unit: the US one, its size, and the decimals that it needs more.
US = {
    "mm": ("in", 25.4, 2),
    "MPa": ("ksi", 6.894757, 1),
    "kN": ("kip", 4.448222, 1),
    "kN·m": ("kip·ft", 1.355818, 0),
    "kg": ("lb", 0.4535924, 0),
    "m": ("ft", 0.3048, 0),
    "m³": ("yd³", 0.7645549, 0),
}


_NUMBER = re.compile(r"−?\d(?:,?\d)*(?:\.(\d+))?")
_N = r"−?\d(?:,?\d)*(?:\.\d+)?"
# "12 mm", "10 to 12 mm", "(1, 2, 3) mm" or "Ø90 mm, not Ø80".
_QUANTITY = (
    rf"(?<![\w.-])(?P<numbers>Ø?{_N}(?:(?: to | × ){_N})*|\({_N}(?:, {_N})+\)) "
    rf"(?P<unit>{'|'.join(sorted(US, key=len, reverse=True))})(?![\w/·²³])(?P<rest>, not Ø{_N})?"
)
# In a report in US units: the names that the user gave, which stay as they are.
_names: ContextVar[Collection[str] | None] = ContextVar("names", default=None)


@contextmanager
def showing_us_units(wanted: bool, names: Collection[str] = ()) -> Iterator[None]:
    token = _names.set(names if wanted else None)
    try:
        yield
    finally:
        _names.reset(token)


def shown_unit(unit: str) -> tuple[str, float]:
    """The unit that stands for a metric one, and its size."""
    return US[unit][:2] if unit in US and _names.get() is not None else (unit, 1.0)


def sentence(text: str) -> str:
    if (names := _names.get()) is None:
        return text
    kept = [re.escape(name) for name in names if name in text and re.search(_QUANTITY, name)]

    def convert(found: re.Match[str]) -> str:
        if (unit := found["unit"]) is None:
            return found[0]
        numbers, rest = (_converted(found[key] or "", unit) for key in ("numbers", "rest"))
        return f"{numbers} {US[unit][0]}{rest}"

    return re.sub("|".join([*kept, _QUANTITY]), convert, text)


def quantity(value: float, unit: str, digits: int = 0) -> str:
    if _names.get() is not None:
        unit, size, more = US[unit]
        value, digits = value / size, digits + more
    return f"{number(value, digits)} {unit}"


def in_shown_units(table: Table) -> Table:
    """A unit stands in a header's second line, or after a comma in a row's first cell."""
    if _names.get() is None:
        return table
    units = [header.partition("\n")[2] for header in table.headers]
    rows = []
    for row in table.rows:
        name, _, own = str(row[0]).rpartition(", ")
        if name and own in US:
            rows.append([f"{name}, {US[own][0]}", *(_converted(cell, own) for cell in row[1:])])
        else:
            rows.append([_converted(cell, unit) for cell, unit in zip(row, units, strict=True)])
    headers = [
        header.removesuffix(unit) + US[unit][0] if unit in US else header
        for header, unit in zip(table.headers, units, strict=True)
    ]
    return Table(headers, rows, sentence(table.caption))


def _converted(cell: Cell, unit: str) -> Cell:
    if unit not in US:
        return cell
    _, size, more = US[unit]

    def convert(found: re.Match[str]) -> str:
        value = float(found[0].replace(",", "").replace("−", "-"))
        return number(value / size, len(found[1] or "") + more)

    text = _NUMBER.sub(convert, str(cell))
    return text if isinstance(cell, str) else replace(cell, text=text)
