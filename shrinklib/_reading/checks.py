"""Signs that a file's rows are not simply one unit each, in one unit of time."""

import math
import re

from .._checks import Array
from . import headings
from .table import Table

_SUMMARY = re.compile(
    r"((grand |sub-?)?totals?|sum|summe|mean|average|avg|median|mt[bt]f|st(an)?d\w*"
    r"\.? ?dev\w*)( (time|life|hours|on test))*( ?\(.*\))?[ .:=]*",
    re.I,
)
_EXTREMES = ("min", "max", "minimum", "maximum")
_UNITS_ON_TEST = re.compile(
    r"\b(?:n ?=|(?:units|sample size)(?: on test| tested)? ?[:=]?) *(\d{1,9})\b(?![-–])"
    r"|\b(\d{1,9}) units\b",
    re.I,
)


def check_rows(table: Table) -> None:
    width = len(table.header)
    # Between spaces an empty cell leaves no trace, and the later ones move left.
    least = (
        width - headings.names_notes(table.header[-1]) if table.separator == " " else 0
    )
    last = len(table.rows) - 10
    for row, cells in enumerate(table.rows):
        if any(cells[width:]) or len(cells) < least:
            raise table.error(
                row,
                f"there are {len(cells)} values under {width} heading(s); give each "
                "column one heading, with commas or tabs between them, or pass "
                "decimal=',' or decimal='.' if this is one number",
            )
        for cell in cells if row >= last else cells[:1]:
            # Further along a row, "Max" may be someone's name.
            extreme = cell is cells[0] and cell.casefold() in _EXTREMES
            if extreme or _SUMMARY.fullmatch(cell):
                raise table.error(
                    row, f"{cell!r} marks a summary, not a unit; delete it"
                )


def check_no_total(table: Table, times: Array) -> None:
    """A last row that is set apart, and is the sum or the mean of the others."""
    if times.size < 4:
        return
    (earlier, before, line), rest = table.lines[-3:], times[:-1]
    gap = line - before > before - earlier
    filled = [sum(map(bool, cells)) for cells in table.rows[-4:]]
    summary = any(math.isclose(times[-1], x) for x in (rest.sum(), rest.mean()))
    if summary and (gap or filled[-1] < min(filled[:-1])) and rest.min() < rest.max():
        raise table.error(
            -1,
            "this looks like the sum or mean of the times above; delete it or, if it "
            "is a unit, move it up among them",
        )


def check_one_unit(table: Table) -> None:
    for index, heading in enumerate(table.header):
        if "unit" in heading.casefold():
            units = {cell.casefold() for cell in set(table.column(index))} - {""}
            if all(map(headings.is_unit, units)) and len({u[0] for u in units}) > 1:
                raise table.error(
                    None,
                    f"{table.name(index)} mixes units; give every time in one unit",
                )


def check_all_listed(table: Table) -> None:
    """A title may give n, over a list of the failures alone."""
    for line, remark in table.remarks.items():
        if match := _UNITS_ON_TEST.search(remark):
            n, rows = int(match[1] or match[2]), len(table.rows)
            if n > rows:
                raise ValueError(
                    f"Line {line}: this speaks of {n} units, but {rows} failures are "
                    f"listed; pass n={n} if the rest ran until the last failure, or "
                    f"n={rows} if there were no others."
                )
