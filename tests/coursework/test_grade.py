import copy
import csv
import json
import shutil
import subprocess
import sys

import nbformat
import pytest
from nbformat import v4

from tools.grading import execute
from tools.grading.assignment import ROOT, Assignment, GradingError, cell_name
from tools.grading.grade import grade

FOUNDATIONS = Assignment("foundations")
TIMEOUT = 8


def solved(identifier):
    """The handout, filled in with the model answers."""
    notebook = copy.deepcopy(FOUNDATIONS.handout)
    notebook.cells[1].source = f'STUDENT_ID = "{identifier}"'
    for cell in notebook.cells:
        if cell.metadata.get("nbgrader", {}).get("solution"):
            cell.source = FOUNDATIONS.cells[cell_name(cell)].source.split("**Rubric")[0]
    return notebook


def named(notebook, name):
    return next(cell for cell in notebook.cells if cell_name(cell) == name)


def awkward_class():
    students = ["good", "=1+1", "loop", "deleted", "twice", "edited", "exit", "bare"]
    work = {student: solved(student) for student in students}
    noisy = named(work["good"], "rate-mse")
    noisy.source = noisy.source.replace("return", "np.log(0.0)\n    return")
    named(
        work["good"], "advice"
    ).source = r"<script>x</script> $\text{<b>}a<b$ $\frac{$"
    named(work["loop"], "safest-weight").source = "while True:\n    pass"
    for name in ("rate-mse", "plan-units-test"):
        work["deleted"].cells.remove(named(work["deleted"], name))
    work["twice"].cells.append(FOUNDATIONS.handout_cells["estimate"])
    named(work["edited"], "rate-mse").source = "def rate_mse(r, w, g):\n    return 0"
    named(work["edited"], "rate-mse-test").source = "pass"
    named(work["edited"], "rate-mse-test").metadata.nbgrader.points = 99
    work["exit"].cells.append(v4.new_code_cell("import os\nos._exit(1)"))
    for cell in work["bare"].cells:
        cell.metadata = {}
    # These are the right numbers for the identifier "example".
    work["friend"] = solved("example")
    printed = FOUNDATIONS.cells["estimate"].outputs[0].text.split()[0]
    named(work["friend"], "estimate").source += f"\nmy_scale = {printed}"
    work["pair"], work["pair (1)"] = solved("pair"), FOUNDATIONS.handout
    work["0042"] = FOUNDATIONS.handout
    work["wrong"] = Assignment("project").handout
    return {name: json.dumps(nb) for name, nb in work.items()} | {"corrupt": '{"cel'}


def run(folder):
    return grade(FOUNDATIONS, folder / "in", folder / "out", timeout=TIMEOUT)


def read_marks(folder):
    with (folder / "out/marks.csv").open(encoding="utf-8-sig", newline="") as file:
        return {row["student"]: row for row in csv.DictReader(file)}


def write_marks(folder, rows, encoding="utf-8", delimiter=","):
    with (folder / "out/marks.csv").open("w", encoding=encoding, newline="") as file:
        writer = csv.DictWriter(file, list(rows["good"]), delimiter=delimiter)
        writer.writeheader()
        writer.writerows(rows.values())


@pytest.fixture(scope="module")
def graded(tmp_path_factory):
    folder = tmp_path_factory.mktemp("class")
    (folder / "in").mkdir()
    files = {
        folder / f"in/{name}.ipynb": text for name, text in awkward_class().items()
    }
    for path, text in files.items():
        path.write_text(text)
    run(folder)
    assert {path: path.read_text() for path in (folder / "in").iterdir()} == files
    return folder


@pytest.fixture
def again(graded, tmp_path):
    folder = shutil.copytree(graded, tmp_path / "copy")
    (folder / "in/exit.ipynb").unlink()
    return folder


@pytest.mark.parametrize(
    ("student", "status", "automatic", "note"),
    [
        ("good", "ok", "70", ""),
        ("'=1+1", "ok", "70", ""),
        ("bare", "ok", "70", ""),
        ("loop", "check", "55", "safest-weight was stopped"),
        ("deleted", "check", "55", "rate-mse was deleted"),
        ("twice", "check", "70", "estimate was duplicated"),
        ("edited", "check", "55", "rate-mse-test was edited"),
        ("friend", "check", "55", "graded on the data of 'friend'"),
        ("pair", "check", "70", "several files: graded pair.ipynb"),
        ("'0042", "check", "0", "every answer is blank"),
        ("exit", "not graded", "", "stopped its kernel"),
        ("corrupt", "not graded", "", "corrupt"),
        ("wrong", "not graded", "", "this notebook is project"),
    ],
)
def test_each_trouble_is_explained(graded, student, status, automatic, note):
    row = read_marks(graded)[student]
    assert (row["status"], row["automatic"], row["total"]) == (status, *[automatic] * 2)
    assert note in row["notes"]
    assert row["awaiting"].split() == list(FOUNDATIONS.written)


def test_feedback_gives_hints_but_no_hidden_test_and_runs_nothing(graded):
    pages = {p.stem: p.read_text("utf-8") for p in (graded / "out").rglob("*.html")}
    assert len(pages) == len(read_marks(graded)) + 1
    assert "With w = 0 the only error" in pages["edited"]
    assert "ran out of time" in pages["loop"]
    assert "Rubric" in pages.pop("marking")
    for page in pages.values():
        assert not any(s in page for s in ("HIDDEN", "Rubric", "<script", "<b>"))


@pytest.mark.parametrize(("encoding", "delimiter"), [("utf-8", ","), ("cp1252", ";")])
def test_grading_again_keeps_what_was_entered_by_hand(again, encoding, delimiter):
    rows = read_marks(again)
    rows["good"] |= {
        "which-survive /8": "7,5",
        "rate-derivation /12": "12",
        "adjustment": "-2",
        "comment": "Très bien",
        "my column": "kept",
    }
    rows["exit"]["advice /10"] = rows["twice"]["advice /10"] = "4"
    write_marks(again, rows, encoding, delimiter)
    before = (again / "out/marks.csv").read_bytes()
    with (again / "in/twice.ipynb").open("a") as file:
        file.write("\n")

    run(again)
    gradebook = run(again)
    good = gradebook.row("good")
    assert gradebook.number(good, "total") == 70 + 7.5 + 12 - 2
    assert (good["awaiting"], good["my column"]) == ("advice", "kept")
    assert "Très bien" in (again / "out/feedback/good.html").read_text("utf-8")
    gone = gradebook.row("exit")
    assert (gone["status"], gone["total"]) == ("not in this batch", "4")
    assert "changed after it was marked" in gradebook.row("twice")["notes"]
    assert len(gradebook.rows) == len(rows)
    assert [path.read_bytes() for path in (again / "out/earlier").iterdir()] == [before]


@pytest.mark.parametrize(
    ("column", "value", "message"),
    [
        ("advice /10", "ten", "not a number"),
        ("advice /10", "11", "out of 10"),
        ("student", "loop", "repeats"),
        ("format", "2", "newer grader"),
    ],
)
def test_a_slip_in_the_gradebook_stops_before_any_change(again, column, value, message):
    rows = read_marks(again)
    rows["good"][column] = value
    write_marks(again, rows)
    with pytest.raises(GradingError, match=message):
        run(again)
    assert list(read_marks(again)) == list(
        dict.fromkeys(r["student"] for r in rows.values())
    )
    assert not (again / "out/earlier").exists()


def test_marks_saved_during_a_run_are_not_overwritten(again):
    rows = read_marks(again)
    rows["good"]["advice /10"] = "9"
    with pytest.raises(GradingError, match="saved again"):
        grade(
            FOUNDATIONS,
            again / "in",
            again / "out",
            timeout=TIMEOUT,
            progress=lambda _: write_marks(again, rows),
        )
    assert read_marks(again)["good"]["advice /10"] == "9"


def test_a_loop_that_ignores_the_interrupt_is_killed(monkeypatch):
    monkeypatch.setattr(execute, "_START_UP_SECONDS", 0)
    code = "import signal\nsignal.signal(signal.SIGINT, signal.SIG_IGN)\nwhile 1: pass"
    notebook = nbformat.v4.new_notebook(
        cells=[v4.new_code_cell(code) for _ in range(20)]
    )
    with pytest.raises(execute.UngradableError, match="still running"):
        execute.execute(notebook, "s1", timeout=1)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["nothing", "x"], "choose one of"),
        (["foundations", ""], "SUBMISSIONS="),
        (["foundations", "."], "folder of their own"),
    ],
)
def test_the_command_explains_a_bad_call(arguments, message):
    command = [sys.executable, "-m", "tools.grading", "grade", *arguments]
    result = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    assert result.returncode == 1
    assert message in result.stderr
    assert "Traceback" not in result.stderr
