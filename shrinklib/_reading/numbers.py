"""Times as they are typed in different countries."""

import re

import numpy as np

from .._checks import Array
from .table import Table


def _pattern(decimal: str, thousands: str) -> re.Pattern[str]:
    whole = rf"(?:[1-9]\d{{0,2}}(?:[{thousands}\s'’]\d{{3}})+|\d+)"
    body = rf"(?:{whole}(?:[{decimal}]\d*)?|[{decimal}]\d+)"
    return re.compile(rf"[-+−]?{body}(?:[eE][-+]?\d+)?")


_WRITTEN_WITH = {".": _pattern(".", ","), ",": _pattern(",", ".")}
_TO_PYTHON = {
    mark: str.maketrans(
        {mark: ".", "−": "-"} | dict.fromkeys(f"{other} \xa0\u202f\u2009'’")
    )
    for mark, other in (".,", ",.")
}
_CALENDAR = re.compile(
    r"\d+[-/.]\w+[-/.]\d+|\d:\d\d|\d days?\b|\d [a-z]{3,9},? \d", re.I
)


def is_number(cell: str) -> bool:
    return any(pattern.fullmatch(cell) for pattern in _WRITTEN_WITH.values())


def is_calendar(cell: str) -> bool:
    return not is_number(cell) and bool(_CALENDAR.search(cell))


def parse_times(table: Table, column: int, decimal: str | None) -> Array:
    cells = table.column(column)
    mark = decimal or _decimal_mark(table, cells)
    pattern, to_python = _WRITTEN_WITH[mark], _TO_PYTHON[mark]
    for row, cell in enumerate(cells):
        if not pattern.fullmatch(cell):
            raise table.error(row, _why_not_a_time(cell, table.name(column), mark))
    if re.search(r"[^\d.eE+-]", "".join(cells)) or mark == ",":
        cells = ["".join(cell.translate(to_python).split()) for cell in cells]
    times = np.fromiter(map(float, cells), float, len(cells))
    impossible = np.flatnonzero((times < 0) | np.isinf(times))
    if impossible.size:
        row = int(impossible[0])
        raise table.error(row, f"the time {cells[row]} is negative or infinite")
    return times


def _decimal_mark(table: Table, cells: list[str]) -> str:
    """The mark shown by the first number that can be read in only one way."""
    # Files with semicolons come from countries with decimal commas.
    usual, unusual = ",." if table.separator == ";" else ".,"
    doubtful = None
    # Whoever writes 950 does not write 1.200 for 1.2.
    bare = any(map(str.isdecimal, cells))
    for row, cell in enumerate(cells):
        if "," in cell or "." in cell:
            fits = [mark for mark in ".," if _WRITTEN_WITH[mark].fullmatch(cell)]
            if len(fits) == 1:
                return fits[0]
            odd = unusual in cell or (bare and cell.endswith("0"))
            if fits and odd and doubtful is None:
                doubtful = row
    if doubtful is not None:
        mark = unusual if unusual in cells[doubtful] else usual
        raise table.error(
            doubtful,
            f"in {cells[doubtful]!r}, {mark!r} could mark decimals or thousands; "
            "say which mark is the decimal one with decimal=',' or decimal='.'",
        )
    return usual


def _why_not_a_time(cell: str, column: str, mark: str) -> str:
    if not cell:
        return f"{column} has no time; fill it in or delete the row"
    shown = repr(cell[:40])
    if is_number(cell):
        return f"{shown} does not use {mark!r} as its decimal mark, as the others do"
    if is_calendar(cell):
        return (
            f"{shown} is a date or a time difference; give running times as plain "
            "numbers in one unit, such as hours"
        )
    if is_number(cell.strip("+*> ")):
        return f"{shown} is not a number; mark survivors in a status column"
    return f"{shown} is not a number; give times as plain numbers in one unit"
