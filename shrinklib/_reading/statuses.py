"""Find which units failed. Overlooking a status makes failures of survivors."""

import re
from typing import Any, Literal

from .. import _status
from . import headings
from .columns import chosen_column
from .table import Table

_MOST_COLUMNS = 1000
_SURVIVAL = re.compile(
    r"\b(censor|suspended|suspension time|survivor|still (run|work|op)|run-?out\b"
    r"|(no|not|never) (yet )?fail)",
    re.I,
)
# These suggest a status only in a column that sorts the units into two kinds.
_MARKS = re.compile(
    r"[x*+>✓]|ok|p|pass(ed)?|working|intact|broken?|removed|exact"
    r"|nein|oui|ausgefallen",
    re.I,
)


def find(
    table: Table, times: int, choice: str | int | Literal[False] | None
) -> list[int]:
    if choice is False:
        return []
    if choice is not None:
        index = chosen_column(table, choice, "status_column")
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
        found = [i for i, cells in filled.items() if _holds_statuses(table, i, cells)]
        if not found:
            _check_none_overlooked(table, times, filled)
        return found

    found = [i for i, cells in filled.items() if any(map(_status.is_status, cells))]
    if filled and not found:
        raise table.error(
            None,
            f"{table.name(min(filled))} is not a status; add a header, or pass "
            "status_column=False if every row is a failure",
        )
    return found


def _holds_statuses(table: Table, index: int, values: set[str]) -> bool:
    """Judge a column by its values."""
    if len(values) > 20:
        return False
    heading = table.header[index]
    spelled_out = any(len(v) > 1 and _status.is_outcome_word(v) for v in values)
    spelled_out |= {value.casefold() for value in values} == {"f", "s"}
    known = sum(map(_status.is_status, values))
    if spelled_out and known * 2 > len(values):
        return True
    if spelled_out or (known == len(values) and not headings.names_only_label(heading)):
        raise _doubt(table, index)
    return False


def _check_none_overlooked(
    table: Table, times: int, filled: dict[int, set[str]]
) -> None:
    """Before every row is taken as a failure, look for any sign that some were not."""
    if _SURVIVAL.search(table.heading(times)):
        raise _doubt(table, times)
    for index, values in filled.items():
        heading, kinds = table.heading(index), set(table.column(index))
        # A failure mode or a failure date is left blank for a survivor.
        gaps = "fail" in heading.casefold() and kinds & {"", "-", "none", "None"}
        marked = len(kinds) == 2 and any(map(_MARKS.fullmatch, values))
        # Some packages code a survivor as 1 and a failure as 2.
        marked |= kinds == {"1", "2"} and not headings.names_label(heading)
        if (
            gaps
            or (marked and not headings.names_only_label(heading))
            or headings.names_outcomes(heading)
            or _SURVIVAL.search("\n".join(values))
        ):
            raise _doubt(table, index)


def _doubt(table: Table, index: int) -> ValueError:
    return table.error(
        None,
        f"{table.name(index)} may say which units failed; give each unit one row, with "
        "1 or 0 under the heading 'failed' or 'censored', or pass status_column=False "
        "if every row is a failure",
    )


def _meaning_of_one(table: Table, index: int) -> _status.Meaning:
    if all(map(_status.is_outcome_word, set(table.column(index)))):
        return "failed"
    heading = table.heading(index)
    meaning = headings.stated_meaning(heading)
    if meaning is None:
        raise table.error(
            None,
            f"in {table.name(index)} a 1 could mean either outcome; head it 'failed' "
            "or 'censored', whichever a 1 stands for",
        )
    # A heading such as "status" gives only a default, which a title may contradict.
    if meaning == "failed" and "fail" not in heading.casefold():
        for line, remark in table.remarks.items():
            commented_header = not table.header and _status.names_censoring(remark)
            key = headings.stated_key(remark)
            if "censored" in key or (commented_header and not key):
                raise ValueError(
                    f"Line {line}: this suggests that a 1 is a survivor; head "
                    f"{table.name(index)} 'failed' or 'censored', whichever a 1 stands "
                    "for."
                )
    return meaning


def failed_flags(table: Table, indices: list[int]) -> Any:
    """The failure flags, on which all the status columns must agree."""
    agreed = None
    for index in indices:
        cells = table.column(index)
        try:
            flags = _status.failed_flags(cells, _meaning_of_one(table, index))
        except _status.UnknownStatusError as error:
            raise table.error(error.index, error.cause) from None
        if agreed is not None and (flags != agreed).any():
            names = " and ".join(table.name(i) for i in (indices[0], index))
            raise table.error(
                int((flags != agreed).argmax()),
                f"{names} disagree on whether the unit failed; choose one with "
                "status_column=",
            )
        agreed = flags
    return agreed
