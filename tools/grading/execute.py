"""Run one repaired notebook with nbgrader, in a process and a folder of its own."""

import os
import subprocess
import sys
import tempfile
from contextlib import suppress
from pathlib import Path

import nbformat
import psutil
from nbformat import NotebookNode
from nbgrader import preprocessors, utils

from shrinklib.coursework import _FILED_UNDER

from .assignment import ROOT, cell_name
from .repair import UngradableError

# A whole notebook may take this many times the limit for one cell.
_CELL_LIMITS_PER_NOTEBOOK = 8
_START_UP_SECONDS = 30
_KERNEL_START = (
    # nbgrader fails a test that writes to stderr, as a harmless warning does.
    "import sys; sys.stderr = sys.stdout",
    # The student may have deleted the cell that defines this.
    "STUDENT_ID = 'example'",
)


def execute(notebook: NotebookNode, identifier: str, timeout: int) -> NotebookNode:
    environment = os.environ | {
        _FILED_UNDER: identifier,
        "PYTHONPATH": str(ROOT),
        # Students are graded side by side, one to a core.
        "OPENBLAS_NUM_THREADS": "1",
        "OMP_NUM_THREADS": "1",
    }
    limit = _START_UP_SECONDS + _CELL_LIMITS_PER_NOTEBOOK * timeout
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        path, log = Path(folder, "notebook.ipynb"), Path(folder, "log")
        nbformat.write(notebook, path)
        with log.open("wb") as output:
            process = psutil.Popen(
                [sys.executable, "-m", __name__, str(path), str(timeout)],
                cwd=folder,
                env=environment,
                stdin=subprocess.DEVNULL,
                stdout=subprocess.DEVNULL,
                stderr=output,
            )
        try:
            failed = process.wait(limit)
        except psutil.TimeoutExpired:
            for straggler in (*process.children(recursive=True), process):
                with suppress(psutil.NoSuchProcess):
                    straggler.kill()
            process.wait()
            raise UngradableError(f"still running after {limit} s") from None
        if failed:
            cause = log.read_text(errors="replace").strip().rpartition("\n")[2]
            raise UngradableError(f"the notebook stopped its kernel ({cause:.120})")
        return nbformat.read(path, as_version=4)


def scores(executed: NotebookNode) -> dict[str, float]:
    """The points earned in each automatic test."""
    return {
        str(cell_name(cell)): utils.determine_grade(cell)[0] or 0.0
        for cell in executed.cells
        if utils.is_grade(cell) and not utils.is_solution(cell)
    }


def errors(cell: NotebookNode) -> list[NotebookNode]:
    return [
        output for output in cell.get("outputs", []) if output.output_type == "error"
    ]


def _run_here(path: Path, timeout: int) -> None:
    notebook = nbformat.read(path, as_version=4)
    runner = preprocessors.Execute(
        timeout=timeout,
        startup_timeout=_START_UP_SECONDS + 30,
        raise_on_iopub_timeout=False,
        shutdown_kernel="immediate",
        extra_arguments=[f"--IPKernelApp.exec_lines={line}" for line in _KERNEL_START],
    )
    runner.preprocess(notebook, {})
    preprocessors.LimitOutput(max_lines=100).preprocess(notebook, {})
    nbformat.write(notebook, path)


if __name__ == "__main__":
    _run_here(Path(sys.argv[1]), int(sys.argv[2]))
