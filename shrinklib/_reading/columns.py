"""Find the header, the times and the statuses among a file's rows."""

from dataclasses import replace
from typing import Literal

from .. import _status
from . import headings
from .numbers import is_calendar, is_number
from .table import Table

_SAMPLE = 200
_MOST_COLUMNS = 1000
_SUMMARIES = frozenset(("total", "totals", "sum", "mean", "average", "median", "mtbf"))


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
    data = replace(
        table,
        rows=table.rows[position + 1 :],
        lines=table.lines[position + 1 :],
        header=header,
        header_line=table.lines[position],
    )
    if not data.rows:
        raise data.error(None, "there is a header but no times below it")
    _check_rows(data)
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


def _check_rows(table: Table) -> None:
    width = len(table.header)
    for row, cells in enumerate(table.rows):
        if any(cells[width:]):
            raise table.error(
                row,
                f"there are {_width(cells)} values under {width} heading(s); give "
                "each column a heading, or pass decimal=',' if a comma is decimal",
            )
    for row in range(max(len(table.rows) - 10, 0), len(table.rows)):
        for cell in table.rows[row]:
            if cell.casefold().rstrip(":") in _SUMMARIES:
                raise table.error(
                    row, f"{cell!r} marks a summary, not a unit; delete it"
                )


def _samples(table: Table) -> dict[int, list[str]]:
    """The first filled cells of each column that has any."""
    samples: dict[int, list[str]] = {}
    for cells in table.rows[:_SAMPLE]:
        for index, cell in enumerate(cells):
            if cell:
                samples.setdefault(index, []).append(cell)
    return dict(sorted(samples.items()))


def _chosen(table: Table, choice: str | int, argument: str) -> int:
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
        return _chosen(table, choice, "time_column")
    for index, heading in enumerate(table.header):
        if headings.names_quantity(heading) and set(table.column(index)) != {"1"}:
            raise table.error(
                None,
                f"{table.name(index)} seems to count units; give each unit its own "
                "row, or name the times with time_column= if it does not",
            )
    samples = _samples(table)
    if status_choice:
        samples.pop(_chosen(table, status_choice, "status_column"), None)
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


def find_statuses(
    table: Table, times: int, choice: str | int | Literal[False] | None
) -> list[int]:
    if choice is False:
        return []
    if choice is not None:
        index = _chosen(table, choice, "status_column")
        if index == times:
            raise table.error(None, "the times and statuses cannot be the same column")
        return [index]
    width = len(table.header) or max(map(len, table.rows))
    if width > _MOST_COLUMNS:
        raise table.error(None, f"there are {width} columns; put one unit on each line")
    values = {i: set(table.column(i)) - {""} for i in range(width) if i != times}
    named = [i for i, name in enumerate(table.header) if headings.names_status(name)]
    if named := [i for i in named if i != times]:
        return [i for i in named if values[i]] or named
    filled = {index: cells for index, cells in values.items() if cells}
    if table.header:
        return [i for i, cells in filled.items() if _holds_statuses(table, i, cells)]

    found = [i for i, cells in filled.items() if any(map(_status.is_status, cells))]
    if filled and not found:
        raise table.error(
            None,
            f"{table.name(min(filled))} is not a status; add a header, or pass "
            "status_column=False if every row is a failure",
        )
    return found


def _holds_statuses(table: Table, index: int, values: set[str]) -> bool:
    """Judge a column by its values. Overlooking one makes survivors failures."""
    if len(values) > 20:
        return False
    heading = table.header[index]
    spelled_out = any(len(v) > 1 and _status.is_outcome_word(v) for v in values)
    spelled_out |= {value.casefold() for value in values} == {"f", "s"}
    known = sum(map(_status.is_status, values))
    if spelled_out and known * 2 > len(values):
        return True
    is_label = bool(heading) and headings.names_label(heading)
    if spelled_out or (known == len(values) and not is_label):
        raise table.error(
            None,
            f"{table.name(index)} may say which units failed; head it 'failed' or "
            "'censored', or pass status_column=False if every row is a failure",
        )
    return False


def meaning_of_one(table: Table, index: int) -> _status.Meaning:
    meaning = headings.stated_meaning(table.header[index] if table.header else "")
    if meaning is None and not all(
        map(_status.is_outcome_word, set(table.column(index)))
    ):
        raise table.error(
            None,
            f"in {table.name(index)} a 1 could mean either outcome; head it 'failed' "
            "or 'censored', whichever a 1 stands for",
        )
    return meaning or "failed"
