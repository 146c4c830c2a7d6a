"""Find the header and the times among a file's rows."""

import re
from dataclasses import replace
from typing import Literal

from .. import _status
from . import checks, headings
from .numbers import is_calendar, is_number
from .table import Table

_SAMPLE = 200
_ANNOTATED_TIME = re.compile(r"((about|approx\.?|over|after) )?\d[\d.,]*( |$)", re.I)


def split_header(table: Table, time_column: str | int | None) -> Table:
    """Set the header apart, and drop any title above it."""
    position = _header_position(table, time_column)
    if position is None:
        return table
    header = table.rows[position]
    for row, cells in enumerate(table.rows[:position]):
        first = next(filter(None, cells))
        numeric = any(map(is_number, cells)) and not first.endswith(":")
        if table.separator != " " and (
            is_number(first) or (numeric and _width(cells) == _width(header) > 2)
        ):
            raise table.error(
                row, "there are numbers above the header; move or delete them"
            )
    if _ANNOTATED_TIME.match(" ".join(filter(None, header))):
        raise table.error(
            position,
            "this could be a unit or a heading; give the time as a plain number, or "
            "start the heading with a word",
        )
    above = zip(table.lines, table.rows[: position + 1], strict=False)
    data = replace(
        table,
        rows=table.rows[position + 1 :],
        lines=table.lines[position + 1 :],
        header=header,
        header_line=table.lines[position],
        remarks=table.remarks | {line: " ".join(cells) for line, cells in above},
    )
    if not data.rows:
        raise data.error(None, "there is a header but no times below it")
    checks.check_rows(data)
    return data


def _width(cells: tuple[str, ...]) -> int:
    return max(index for index, cell in enumerate(cells, 1) if cell)


def _header_position(table: Table, time_column: str | int | None) -> int | None:
    top = table.rows[:_SAMPLE]
    named = _row_that_names_times(top, str(time_column).casefold())
    if named is not None:
        # A title may mention time, over a header in another language.
        below = top[named + 1 : named + 2]
        wider = any(
            _is_heading_row(r) and _width(r) > _width(top[named]) for r in below
        )
        return named + 1 if wider else named

    def is_prose(cells: tuple[str, ...]) -> bool:
        return table.separator == " " and headings.is_title(" ".join(cells))

    data = (i for i, r in enumerate(top) if not (_is_heading_row(r) or is_prose(r)))
    start = next(data, 1)
    return start - 1 if start else None


def _row_that_names_times(top: list[tuple[str, ...]], chosen: str) -> int | None:
    """The last row before the data to do so, since a title may do it too."""
    named = None
    for row, cells in enumerate(top):
        if not any(map(is_number, cells)):
            if any(headings.names_time(c) or c.casefold() == chosen for c in cells):
                named = row
        # A row wider than the title above it, such as "Units:,10", is not data yet.
        elif named is not None and _width(cells) <= _width(top[named]):
            break
    return named


def _is_heading_row(cells: tuple[str, ...]) -> bool:
    return not any(map(headings.looks_like_data, cells)) and not (
        not cells[0] and all(map(_status.is_status, filter(None, cells)))
    )


def _samples(table: Table) -> dict[int, list[str]]:
    """The first filled cells of each column that has any."""
    samples: dict[int, list[str]] = {}
    for cells in table.rows[:_SAMPLE]:
        for index, cell in enumerate(cells):
            if cell:
                samples.setdefault(index, []).append(cell)
    return dict(sorted(samples.items()))


def chosen_column(table: Table, choice: str | int, argument: str) -> int:
    names = [heading.casefold() for heading in table.header]
    if isinstance(choice, str) and names.count(choice.strip().casefold()) == 1:
        return names.index(choice.strip().casefold())
    if type(choice) is int and 1 <= choice <= len(table.header or table.rows[0]):
        return choice - 1
    raise table.error(
        None,
        f"{argument}={choice!r} does not pick one column; give one of the headings "
        f"{list(table.header)} or a position counted from 1",
    )


def find_times(
    table: Table,
    choice: str | int | None,
    status_choice: str | int | Literal[False] | None,
) -> int:
    if choice is not None:
        return chosen_column(table, choice, "time_column")
    index = _likeliest_times(table, status_choice)
    if headings.names_date(table.heading(index)) and is_number(table.column(index)[0]):
        raise table.error(
            0,
            f"{table.name(index)} seems to hold dates; give running times as plain "
            "numbers in one unit, or name it with time_column= if that is what it has",
        )
    return index


def _likeliest_times(
    table: Table, status_choice: str | int | Literal[False] | None
) -> int:
    samples = _samples(table)
    for index, cells in samples.items():
        repeats = len(set(cells)) < len(cells) and all(map(str.isdecimal, cells))
        counts = headings.names_quantity(table.heading(index), repeats=repeats)
        if counts and set(table.column(index)) != {"1"}:
            raise table.error(
                None,
                f"{table.name(index)} seems to count units; give each unit its own "
                "row, or name the times with time_column= if it does not",
            )
    if status_choice:
        samples.pop(chosen_column(table, status_choice, "status_column"), None)
    named = [
        i for i, heading in enumerate(table.header) if headings.names_time(heading)
    ]
    numeric = [i for i, cells in samples.items() if any(map(is_number, cells))]
    if len(samples) == 1 and not named:
        return next(iter(samples))
    unnamed = [
        i
        for i in numeric
        if not all(map(_status.is_status, samples[i]))
        and not (table.header and headings.names_label(table.header[i]))
        and not (table.header and headings.names_status(table.header[i]))
    ]
    # "100 h" is no number, but its column is a rival to one of voltages.
    unnamed += [
        i for i, c in samples.items() if i not in numeric and headings.has_unit(c[0])
    ]
    dated = [i for i, cells in samples.items() if is_calendar(cells[0])]
    # Beside dates, a column of numbers with an unknown heading need not be a time.
    fallback = dated[:1] if dated and table.header else unnamed or dated[:1]
    found = [i for i in named if i in numeric] or named or fallback
    if len(found) == 1:
        return found[0]
    if not found:
        raise table.error(None, "no column holds times; name one with time_column=")
    comma = ", or decimal=',' for decimal commas" * (
        table.separator == "," and not table.header
    )
    raise table.error(
        None,
        f"the times could be in {' or '.join(map(table.name, found[:5]))}; put one "
        f"time on each line, or choose with time_column={comma}",
    )
