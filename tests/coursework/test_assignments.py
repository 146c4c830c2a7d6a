import copy
import os
import re
import tomllib
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import nbformat
import pytest
from nbgrader import utils

from tools.grading.assignment import Assignment, names
from tools.grading.execute import errors, execute, scores
from tools.grading.repair import repair

IDENTIFIERS = ["s1024", "Élève 2", "student-three"]


@pytest.fixture(scope="module", params=names())
def assignment(request):
    return Assignment(request.param)


def run_all(assignment, jobs):
    def run(job):
        notebook, identifier = job
        repaired = repair(nbformat.writes(notebook).encode(), assignment)
        return execute(repaired.notebook, identifier, timeout=60)

    with ThreadPoolExecutor(os.cpu_count()) as pool:
        return list(pool.map(run, jobs))


def test_the_model_solution_earns_full_marks_on_each_students_own_data(assignment):
    results = run_all(assignment, [(assignment.source, name) for name in IDENTIFIERS])
    for result in results:
        assert [e.evalue for cell in result.cells for e in errors(cell)] == []
        assert scores(result) == assignment.tests
    printed = {str([cell.get("outputs") for cell in r.cells]) for r in results}
    assert len(printed) == len(IDENTIFIERS)


def test_a_blank_earns_nothing_and_a_typical_mistake_loses_its_points(assignment):
    listing = Path(__file__).with_name("mistakes") / f"{assignment.name}.toml"
    mistakes = tomllib.loads(listing.read_text(encoding="utf-8"))["mistake"]
    notebooks, expected = [assignment.handout], [set(assignment.tests)]
    for mistake in mistakes:
        notebook = copy.deepcopy(assignment.source)
        answers = [
            c for c in notebook.cells if utils.is_solution(c) and c.cell_type == "code"
        ]
        assert sum(c.source.count(mistake["old"]) for c in answers) == 1, mistake
        for cell in answers:
            cell.source = cell.source.replace(mistake["old"], mistake["new"])
        notebooks.append(notebook)
        expected.append(set(mistake["loses"]))
    results = run_all(assignment, [(notebook, "s1024") for notebook in notebooks])
    lost = [{name for name, got in scores(r).items() if not got} for r in results]
    assert lost == expected
    assert all(expected)


def test_the_handout_gives_nothing_away(assignment):
    handout = "\n".join(cell.source for cell in assignment.handout.cells)
    assert not re.search("SOLUTION|HIDDEN|Rubric", handout)
    assert not any(cell.get("outputs") for cell in assignment.handout.cells)
    for name in assignment.written:
        assert assignment.handout_cells[name].source == "YOUR ANSWER HERE"
    for name in assignment.tests:
        hidden = assignment.cells[name].source.split("### BEGIN HIDDEN TESTS")[1]
        assert hidden.split("### END")[0].strip() not in handout


def test_goals_and_points_are_stated_and_rubrics_add_up(assignment):
    code, written = sum(assignment.tests.values()), sum(assignment.written.values())
    opening = assignment.source.cells[0].source
    assert "**Goals.**" in opening
    assert f"**100 points**: {code} for code and {written} for written" in opening
    headings = [c.source.split("\n")[0] for c in assignment.handout.cells]
    stated = re.findall(r"^## .*\((\d+) points\)$", "\n".join(headings), re.MULTILINE)
    assert sum(map(int, stated)) == code + written == 100
    for name, points in assignment.written.items():
        rubric = assignment.cells[name].source.split("**Rubric.**")[1]
        assert sum(map(int, re.findall(r"^- (\d+):", rubric, re.MULTILINE))) == points
