"""An assignment's source, and the version that students get."""

import copy
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import nbformat
from nbformat import NotebookNode
from nbgrader import preprocessors, utils

ROOT = Path(__file__).parents[2]
SOURCES = ROOT / "coursework"
# Stored in every student notebook and gradebook, for any later release to read.
FORMAT = 1


class GradingError(Exception):
    """A problem that the instructor must put right. Nothing has been changed."""


def names() -> list[str]:
    return sorted(path.stem for path in SOURCES.glob("*.ipynb"))


def cell_name(cell: NotebookNode) -> str | None:
    return cell.metadata.get("nbgrader", {}).get("grade_id")


@dataclass(frozen=True)
class Assignment:
    name: str

    def __post_init__(self) -> None:
        if self.name not in names():
            raise GradingError(
                f"There is no assignment {self.name!r}; choose one of "
                f"{', '.join(names())}."
            )

    @cached_property
    def source(self) -> NotebookNode:
        return nbformat.read(SOURCES / f"{self.name}.ipynb", as_version=4)

    @cached_property
    def handout(self) -> NotebookNode:
        """The student version: no solution, hidden test, rubric or output."""
        notebook = copy.deepcopy(self.source)
        resources: dict[str, object] = {}
        for step in (
            preprocessors.LockCells,
            preprocessors.ClearSolutions,
            preprocessors.ClearOutput,
            preprocessors.CheckCellMetadata,
            preprocessors.ClearHiddenTests,
            preprocessors.ComputeChecksums,
        ):
            notebook, resources = step().preprocess(notebook, resources)
        notebook.metadata["shrinklib"] = {"assignment": self.name, "format": FORMAT}
        return notebook

    @cached_property
    def cells(self) -> dict[str, NotebookNode]:
        """The source's nbgrader cells, by name and in order."""
        return {name: cell for cell in self.source.cells if (name := cell_name(cell))}

    @cached_property
    def handout_cells(self) -> dict[str, NotebookNode]:
        return {name: cell for cell in self.handout.cells if (name := cell_name(cell))}

    @property
    def tests(self) -> dict[str, float]:
        """The points of each automatic test."""
        return self._points(written=False)

    @property
    def written(self) -> dict[str, float]:
        """The points of each written answer."""
        return self._points(written=True)

    def _points(self, written: bool) -> dict[str, float]:
        return {
            name: cell.metadata.nbgrader.points
            for name, cell in self.cells.items()
            if utils.is_grade(cell) and utils.is_solution(cell) == written
        }

    def question(self, name: str) -> str:
        """The text of the question that a cell belongs to."""
        before = self.source.cells[: self.source.cells.index(self.cells[name])]
        prose = [c for c in before if c.cell_type == "markdown" and not cell_name(c)]
        return prose[-1].source


def write_handouts(folder: Path) -> list[Path]:
    folder.mkdir(parents=True, exist_ok=True)
    paths = [folder / f"{name}.ipynb" for name in names()]
    for path in paths:
        text = nbformat.writes(Assignment(path.stem).handout) + "\n"
        if not path.exists() or path.read_text(encoding="utf-8") != text:
            path.write_text(text, encoding="utf-8")
    return paths
