"""Put a student's answers back into a notebook that is fit to grade.

nbgrader would score a corrupt notebook or a duplicated cell as a silent 0. Here every
repair leaves a note, and what cannot be repaired is refused with its reason.
"""

import copy
import json
import re
from collections import defaultdict
from dataclasses import dataclass
from functools import cache

from nbformat import NotebookNode, v4
from nbgrader import utils

from .assignment import Assignment, names

_IDENTIFIER = re.compile(r"""^STUDENT_ID\s*=\s*["']?([^"'\n#]*)""", re.MULTILINE)


class UngradableError(Exception):
    """Why one submission has no marks."""


@dataclass(frozen=True)
class Repaired:
    notebook: NotebookNode
    notes: list[str]
    answered: int
    typed_identifier: str | None


def repair(content: bytes, assignment: Assignment) -> Repaired:
    cells = _read_cells(content)
    _check_assignment(cells, assignment)

    copies: dict[str, list[NotebookNode]] = defaultdict(list)
    # The student's own cells, and the questions, follow the named cell before them.
    following: dict[str | None, list[NotebookNode]] = defaultdict(list)
    anchor = None
    for name, cell in cells:
        if name in assignment.cells:
            anchor = name
            copies[name].append(cell)
        else:
            following[anchor].append(cell)

    notes: list[str] = []
    rebuilt, blank = following[None], []
    for name, original in assignment.cells.items():
        cell, found = copy.deepcopy(original), copies[name]
        handed_out = assignment.handout_cells[name].source.strip()
        changed = [c for c in found if c.source.strip() not in (handed_out, "")]
        if len(found) != 1:
            notes.append(f"cell {name} was {'duplicated' if found else 'deleted'}")
        if utils.is_solution(original):
            cell.source = "\n\n".join(dict.fromkeys(c.source for c in changed))
            if cell.cell_type == "markdown":
                images = [c.get("attachments", {}).items() for c in changed]
                cell["attachments"] = {k: v for items in images for k, v in items}
            if not changed:
                blank.append(name)
        elif changed:
            notes.append(f"cell {name} was edited, and the original was used")
        if cell.cell_type == "code":
            cell.update(outputs=[], execution_count=None)
        rebuilt += [cell, *following[name]]

    answers = sum(map(utils.is_solution, assignment.cells.values()))
    if len(blank) == answers:
        notes.append("every answer is blank")
    elif blank:
        notes.append(f"left blank: {', '.join(blank)}")
    for index, cell in enumerate(rebuilt):
        cell["id"] = f"cell-{index}"
    notebook = v4.new_notebook(metadata=assignment.source.metadata)
    notebook.cells = rebuilt
    code = "\n".join(cell.source for cell in rebuilt if cell.cell_type == "code")
    typed = _IDENTIFIER.findall(code)
    return Repaired(notebook, notes, answers - len(blank), typed[-1] if typed else None)


def _read_cells(content: bytes) -> list[tuple[str | None, NotebookNode]]:
    """Keep only each cell's name, kind and text, so damaged metadata does no harm."""
    try:
        cells = []
        for stored in json.loads(content)["cells"]:
            text = "".join(stored["source"]).encode(errors="replace").decode()
            if stored["cell_type"] == "code":
                cell = v4.new_code_cell(text)
            else:
                cell = v4.new_markdown_cell(text)
                cell["attachments"] = dict(stored.get("attachments") or {})
            marking = (stored.get("metadata") or {}).get("nbgrader") or {}
            # Some editors drop the metadata but keep the cell's own id.
            cells.append((str(marking.get("grade_id") or stored.get("id")), cell))
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError) as error:
        raise UngradableError(
            f"the notebook is corrupt ({type(error).__name__}: {error!s:.80})"
        ) from None
    return list(cells)


@cache
def _cell_names(assignment: str) -> frozenset[str]:
    return frozenset(Assignment(assignment).cells) - {"setup"}


def _check_assignment(
    cells: list[tuple[str | None, NotebookNode]], assignment: Assignment
) -> None:
    present = {name for name, _ in cells}
    overlap = {name: len(present & _cell_names(name)) for name in names()}
    best = max(overlap, key=overlap.__getitem__)
    if overlap[best] > overlap[assignment.name]:
        raise UngradableError(f"wrong assignment: this notebook is {best}")
    if not overlap[assignment.name]:
        raise UngradableError("the notebook has none of this assignment's cells")
