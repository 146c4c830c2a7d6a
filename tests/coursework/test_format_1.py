"""Work stored in format 1 must open whole in every release. Never edit the fixtures."""

import hashlib
import json
import shutil
from pathlib import Path

import pytest

from tools.grading.assignment import Assignment
from tools.grading.grade import grade

STORED = Path(__file__).with_name("format_1")
RELEASED = json.loads((STORED / "assignments.json").read_text("utf-8"))


def data_digest(assignment):
    names = {"STUDENT_ID": "s1024"}
    exec(assignment.cells["setup"].source, names)
    text = json.dumps(names["my_data"](), default=lambda array: array.tolist())
    rounded = json.loads(text, parse_float=lambda number: f"{float(number):.6g}")
    return hashlib.sha256(json.dumps(rounded).encode()).hexdigest()[:16]


@pytest.mark.parametrize("name", RELEASED)
def test_a_released_assignment_keeps_its_cells_points_and_data(name):
    assignment, released = Assignment(name), RELEASED[name]
    assert list(assignment.cells) == released["cells"]
    assert assignment.tests | assignment.written == released["points"]
    assert data_digest(assignment) == released["data"]


def test_a_stored_submission_and_gradebook_are_read_whole(tmp_path):
    shutil.copy(STORED / "marks.csv", tmp_path)
    row = grade(Assignment("foundations"), STORED / "submissions", tmp_path).row("0042")
    assert (row["status"], row["automatic"], row["total"]) == ("ok", "70", "87.5")
    assert (row["awaiting"], row["comment"], row["group"]) == (
        "advice",
        "Très bien",
        "B",
    )
