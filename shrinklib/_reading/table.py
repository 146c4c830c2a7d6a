"""Rows of text that remember which line of the file they came from."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Self


@dataclass(frozen=True)
class Table:
    rows: list[tuple[str, ...]]
    lines: list[int]
    separator: str | None = None
    header: tuple[str, ...] = field(default=(), kw_only=True)
    header_line: int = field(default=0, kw_only=True)
    # Comments and titles, by line. They hold no unit, but may say how to read one.
    remarks: dict[int, str] = field(default_factory=dict, kw_only=True)

    @classmethod
    def of(
        cls, numbered: Iterable[tuple[int, Iterable[str]]], separator: str | None = None
    ) -> Self:
        """Trim every cell, leave out empty rows, and set comments apart."""
        rows, lines, remarks = [], [], {}
        for line, cells in numbered:
            row = tuple(map(str.strip, cells))
            if not any(row):
                continue
            if row[0].startswith("# ") and not any(row[1:]):
                remarks[line] = row[0]
            else:
                rows.append(row)
                lines.append(line)
        if not rows:
            raise ValueError("The file is empty; it needs one time on each line.")
        return cls(rows, lines, separator, remarks=remarks)

    def column(self, index: int) -> list[str]:
        return [row[index] if index < len(row) else "" for row in self.rows]

    def heading(self, index: int) -> str:
        return self.header[index] if index < len(self.header) else ""

    def name(self, index: int) -> str:
        heading = self.heading(index)
        return f"column {index + 1}" + (f" ({heading[:40]!r})" if heading else "")

    def error(self, row: int | None, cause: str) -> ValueError:
        """An error at a data row, or at the header if ``row`` is None."""
        line = (self.header_line or self.lines[0]) if row is None else self.lines[row]
        return ValueError(f"Line {line}: {cause}.")
