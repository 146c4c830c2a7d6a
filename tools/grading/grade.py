"""Grade a class: one row of marks and one page of feedback for each student."""

import hashlib
import os
import re
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, as_completed
from dataclasses import dataclass, field
from pathlib import Path

import nbformat
from nbformat import NotebookNode

from shrinklib.coursework import _canonical

from . import pages
from .assignment import Assignment, GradingError, cell_name
from .execute import errors, execute, scores
from .gradebook import Gradebook, Row
from .repair import Repaired, UngradableError, repair
from .submissions import File, Submission, collect, printable

_TIMED_OUT = ("CellTimeoutError", "KeyboardInterrupt")
_CHANGED = "the submission changed after it was marked by hand"


@dataclass
class _Outcome:
    submission: Submission
    notes: list[str] = field(default_factory=list)
    file: File | None = None
    notebook: NotebookNode | None = None
    points: dict[str, float] | None = None


def grade(
    assignment: Assignment,
    submissions: Path,
    output: Path,
    *,
    timeout: int = 30,
    progress: Callable[[str], None] = print,
) -> Gradebook:
    if output.resolve().is_relative_to(submissions.resolve()):
        raise GradingError(
            f"The marks would be written inside {submissions}; keep the submissions in "
            "a folder of their own."
        )
    gradebook = Gradebook(output / "marks.csv", assignment)
    found = collect(submissions)
    for folder in ("feedback", ".runs"):
        (output / folder).mkdir(parents=True, exist_ok=True)

    outcomes = []
    pool = ThreadPoolExecutor(min(os.cpu_count() or 1, 8))
    try:
        jobs = [
            pool.submit(_grade_one, submission, assignment, output / ".runs", timeout)
            for submission in found
        ]
        for done, job in enumerate(as_completed(jobs), 1):
            outcomes.append(job.result())
            row = _record(outcomes[-1], gradebook)
            progress(f"[{done}/{len(jobs)}] {row['student']}: {row['status']}")
    finally:
        pool.shutdown(cancel_futures=True)

    present = {submission.student.casefold() for submission in found}
    for key, row in gradebook.rows.items():
        if key not in present:
            row["status"] = "not in this batch"
        gradebook.add_up(row)
    gradebook.save()
    _write_pages(outcomes, gradebook, output)
    return gradebook


def _grade_one(
    submission: Submission, assignment: Assignment, runs: Path, timeout: int
) -> _Outcome:
    outcome = _Outcome(submission)
    try:
        outcome.file, repaired = _choose_file(submission, assignment, outcome.notes)
        outcome.notebook = repaired.notebook
        outcome.notes += repaired.notes
        identifier, typed = submission.identifier, repaired.typed_identifier
        if not identifier:
            raise UngradableError("its name has no identifier; rename the file")
        if typed is not None and _canonical(typed) != _canonical(identifier):
            outcome.notes.append(
                f"the notebook says STUDENT_ID = {typed.strip()!r}, but it was graded "
                f"on the data of {identifier!r}"
            )
        outcome.notebook = _run_once(repaired.notebook, identifier, runs, timeout)
        outcome.points = scores(outcome.notebook)
        outcome.notes += _run_notes(outcome.notebook, outcome.points, timeout)
    except UngradableError as reason:
        outcome.notes.append(str(reason))
    except Exception as error:  # One strange file must never stop the class.
        outcome.notes.append(f"the grader could not handle it ({error!r:.150})")
    return outcome


def _choose_file(
    submission: Submission, assignment: Assignment, notes: list[str]
) -> tuple[File, Repaired]:
    """Of several notebooks, take the one with most answers, and then the newest."""
    usable, passed_over = [], []
    for file in submission.files:
        try:
            if file.problem:
                raise UngradableError(file.problem)
            usable.append((file, repair(file.content, assignment)))
        except UngradableError as reason:
            passed_over.append(f"{file.path.name}: {reason}")
    if not usable:
        raise UngradableError("; ".join(passed_over))
    usable.sort(
        key=lambda pair: (pair[1].answered, pair[0].modified, pair[0].path.stem)
    )
    passed_over += [
        f"{file.path.name}: older or less complete" for file, _ in usable[:-1]
    ]
    if passed_over:
        chosen = usable[-1][0].path.name
        notes.append(f"several files: graded {chosen}, not {', '.join(passed_over)}")
    return usable[-1]


def _run_once(
    notebook: NotebookNode, identifier: str, runs: Path, timeout: int
) -> NotebookNode:
    """Reuse an earlier run of the same cells, so that adding marks takes seconds."""
    key = _digest(f"{identifier}/{timeout}/{nbformat.writes(notebook)}".encode(), 32)
    stored = runs / f"{key}.ipynb"
    if stored.exists():
        return nbformat.read(stored, as_version=4)
    executed = execute(notebook, identifier, timeout)
    draft = stored.with_suffix(f".{id(executed)}")
    nbformat.write(executed, draft)
    draft.replace(stored)
    return executed


def _run_notes(
    executed: NotebookNode, points: dict[str, float], timeout: int
) -> list[str]:
    notes = [
        f"cell {cell_name(cell) or number} was stopped after {timeout} s"
        for number, cell in enumerate(executed.cells, 1)
        if any(error.ename in _TIMED_OUT for error in errors(cell))
    ]
    if not any(points.values()):
        first = next((error for cell in executed.cells for error in errors(cell)), None)
        cause = f" (first error: {first.ename}: {first.evalue:.80})" if first else ""
        notes.append(f"no test passed{cause}")
    return notes


def _digest(content: bytes, length: int) -> str:
    return hashlib.sha256(content).hexdigest()[:length]


def _record(outcome: _Outcome, gradebook: Gradebook) -> Row:
    row, points = gradebook.row(outcome.submission.student), outcome.points
    # The letter stops a spreadsheet from reading the digest as a number.
    fingerprint = f"x{_digest(outcome.file.content, 10)}" if outcome.file else ""
    marked = any(mark is not None for mark in gradebook.written_marks(row).values())
    if marked and (
        row["fingerprint"] not in ("", fingerprint) or _CHANGED in row["notes"]
    ):
        outcome.notes.append(_CHANGED)
    number = gradebook.format_number
    row.update(
        {
            name: number(points[name]) if points else ""
            for name in gradebook.assignment.tests
        }
    )
    row.update(
        status="not graded" if points is None else "check" if outcome.notes else "ok",
        automatic=number(sum(points.values())) if points else "",
        notes="; ".join(outcome.notes),
        identifier=outcome.submission.identifier,
        file=printable(str(outcome.file.path)) if outcome.file else "",
        fingerprint=fingerprint,
    )
    return row


def _write_pages(outcomes: list[_Outcome], gradebook: Gradebook, output: Path) -> None:
    def write(path: Path, page: str) -> None:
        path.write_text(page, encoding="utf-8", errors="replace")

    notebooks = {}
    for outcome in sorted(outcomes, key=lambda o: o.submission.student.casefold()):
        student = outcome.submission.student
        row = gradebook.row(student)
        marks = gradebook.written_marks(row)
        page = pages.feedback(gradebook.assignment, row, marks, outcome.notebook)
        write(output / "feedback" / f"{_file_name(student)}.html", page)
        if outcome.notebook:
            notebooks[student] = outcome.notebook
    write(output / "marking.html", pages.marking_sheet(gradebook.assignment, notebooks))


def _file_name(student: str) -> str:
    """The student's name if it is a safe file name, and otherwise a unique stand-in."""
    safe = re.sub(r"[^\w .,()'-]", "_", student)[:80]
    return safe if safe == student else f"{safe}-{_digest(student.encode(), 6)}"
