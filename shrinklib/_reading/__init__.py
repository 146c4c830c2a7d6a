"""Read a life test from a file as people really save it."""

import os
from pathlib import Path
from typing import IO, Any, Literal

from .. import _checks, _status
from .._life_test import LifeTest
from . import columns, numbers, text, workbook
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
    failed = _failed(table, columns.find_statuses(table, time_index, status_column))

    if failed is None or failed.all():
        return LifeTest.from_failures(times, n)
    if n is not None and _checks.count("n", n, 1) != times.size:
        raise ValueError(
            f"n = {n}, but the file lists {times.size} units, survivors among them; "
            "list every unit and leave n out."
        )
    return LifeTest.from_units(times, failed)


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


def _failed(table: Table, indices: list[int]) -> Any:
    """The failure flags, on which all the status columns must agree."""
    agreed = None
    for index in indices:
        cells = table.column(index)
        try:
            flags = _status.failed_flags(cells, columns.meaning_of_one(table, index))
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
