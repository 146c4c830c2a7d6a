"""Read a life test from a file as people really save it."""

import os
from pathlib import Path
from typing import IO, Any, Literal

from .. import _checks
from .._life_test import LifeTest
from . import checks, columns, numbers, statuses, text, workbook
from .table import Table

LARGEST_FILE = 50_000_000


def read_life_test(
    path: str | os.PathLike[str] | IO[Any],
    n: int | None = None,
    *,
    time_column: str | int | None = None,
    status_column: str | int | Literal[False] | None = None,
    decimal: Literal[".", ","] | None = None,
    sheet: str | None = None,
) -> LifeTest:
    """Read times, with or without a status column, from CSV, TSV, text or xlsx.

    The encoding, the separator, the header and the columns are found from the file.
    Where it could mean two things, a ``ValueError`` names the line, the cause and the
    argument that settles it. Files over 50 MB are refused.

    Parameters
    ----------
    path : path or open file
    n : int, optional
        Units on test, when the file lists only the failures of a type II test.
    time_column, status_column : str or int, optional
        A heading, or a position counted from 1. A status is 1/0, true/false,
        failed/censored/suspended or F/S. A 1 is a failure, unless the heading says
        "censored" or the like. ``status_column=False`` says that every row failed.
    decimal : "." or ",", optional
        The decimal mark, for numbers such as 1,250 that could be read either way.
    sheet : str, optional
        The sheet of a workbook that has data in several.

    Examples
    --------
    >>> import io
    >>> file = io.StringIO("Hours;Censored\\n900;1\\n400,5;0\\n700;1")
    >>> sl.read_life_test(file)
    LifeTest(n=3, r=1, first=400.5, total_time=2000.5, type_ii=False)
    """
    return read_and_describe(path, n, time_column, status_column, decimal, sheet)[0]


def read_and_describe(
    path: str | os.PathLike[str] | IO[Any],
    n: int | None,
    time_column: str | int | None,
    status_column: str | int | Literal[False] | None,
    decimal: Literal[".", ","] | None,
    sheet: str | None,
) -> tuple[LifeTest, str]:
    """The test, and a few sentences on how the file was read."""
    if decimal not in (None, ".", ","):
        raise ValueError(f"decimal must be '.' or ',', not {decimal!r}.")
    content = _content(path)
    if isinstance(content, bytes) and workbook.is_workbook(content):
        table = workbook.read(content, sheet)
    else:
        table = text.read(content, decimal)
    table = columns.split_header(table, time_column)
    time_index = columns.find_times(table, time_column, status_column)
    times = numbers.parse_times(table, time_index, decimal)
    checks.check_no_total(table, times)
    checks.check_one_unit(table)
    status_indices = statuses.find(table, time_index, status_column)
    failed = statuses.failed_flags(table, status_indices)
    description = _describe(table, time_index, status_indices)

    if failed is None or failed.all():
        if n is None:
            checks.check_all_listed(table)
        return LifeTest.from_failures(times, n), description
    if n is not None and _checks.count("n", n, 1) != times.size:
        raise ValueError(
            f"n = {n}, but the file lists {times.size} units, survivors among them; "
            "list every unit and leave n out."
        )
    return LifeTest.from_units(times, failed), description


def _content(path: str | os.PathLike[str] | IO[Any]) -> bytes | str:
    if isinstance(path, str | os.PathLike):
        with Path(path).open("rb") as file:
            return _content(file)
    if not hasattr(path, "read"):
        raise TypeError(
            "read_life_test needs a path or an open file; for lists, arrays and pandas "
            "columns, use LifeTest.from_units."
        )
    content = path.read(LARGEST_FILE + 1)
    if len(content) > LARGEST_FILE:
        raise ValueError(
            f"The file is over the limit of {LARGEST_FILE // 10**6} MB; keep only the "
            "time and status columns, or load it yourself and use LifeTest.from_units."
        )
    return content


def _describe(table: Table, times: int, flags: list[int]) -> str:
    """Which parts of the file were used, so that a person can spot a wrong choice."""
    status = " and ".join(map(table.name, flags))
    sentences = [
        f"Times from {table.name(times)}, lines {table.lines[0]:,} to "
        f"{table.lines[-1]:,}.",
        f"Statuses from {status}." if flags else "Every row is taken as a failure.",
    ]
    used = {times, *flags}
    unused = [table.name(i) for i, h in enumerate(table.header) if h and i not in used]
    if unused:
        sentences.append(
            f"Not used: {', '.join(unused[:8])}{' …' * (len(unused) > 8)}."
        )
    return " ".join(sentences)
