import unicodedata
import zipfile

import pytest

from tools.grading.assignment import GradingError
from tools.grading.submissions import collect

LAYOUTS = {
    "folders": (
        [
            "s1/foundations.ipynb",
            "s 2/deep/my work.ipynb",
            "s 2/.ipynb_checkpoints/a.ipynb",
        ],
        {"s 2": ("s 2", 1), "s1": ("s1", 1)},
    ),
    "one student": (["s1/final.ipynb"], {"s1": ("s1", 1)}),
    "one student, nbgrader's layout": (
        ["s1/foundations/foundations.ipynb"],
        {"s1": ("s1", 1)},
    ),
    "flat": (
        [
            "s1.ipynb",
            "S1 (1).ipynb",
            "foundations - s2.IPYNB",
            "s3_foundations.ipynb.txt",
        ],
        {"S1": ("S1", 2), "s2": ("s2", 1), "s3": ("s3", 1)},
    ),
    "no name": (["foundations.ipynb"], {"foundations.ipynb": ("", 1)}),
    "wrapped": (
        ["class/week 1/s1/a.ipynb", "class/week 1/s2/a.ipynb", "__MACOSX/._a.ipynb"],
        {"s1": ("s1", 1), "s2": ("s2", 1)},
    ),
    "canvas": (
        [
            "unélève_101_9001_foundations.ipynb",
            "unélève_101_9002_foundations-1.ipynb",
            "twostudent_LATE_102_9003_my copy.ipynb",
            "twostudent_103_9004_foundations.ipynb",
        ],
        {
            "twostudent (102)": ("twostudent", 1),
            "twostudent (103)": ("twostudent", 1),
            "unélève (101)": ("unélève", 2),
        },
    ),
    "moodle": (
        [
            unicodedata.normalize(
                "NFD", "Élève Un_71_assignsubmission_file_/a b.ipynb"
            ),
            "Student Two_72_assignsubmission_file_foundations.ipynb",
        ],
        {"Student Two (72)": ("Student Two", 1), "Élève Un (71)": ("Élève Un", 1)},
    ),
}


@pytest.mark.parametrize("zipped", [False, True])
@pytest.mark.parametrize("layout", LAYOUTS)
def test_students_are_found_in_every_layout(tmp_path, layout, zipped):
    paths, expected = LAYOUTS[layout]
    source = tmp_path / "in"
    for path in paths:
        if zipped:
            with zipfile.ZipFile(source, "a") as archive:
                archive.writestr(path, "{}")
        else:
            (source / path).parent.mkdir(parents=True, exist_ok=True)
            (source / path).write_text("{}")
    assert {
        s.student: (s.identifier, len(s.files)) for s in collect(source)
    } == expected


def test_a_students_own_zip_is_opened_and_other_files_are_reported(tmp_path):
    with zipfile.ZipFile(tmp_path / "s1.zip", "w") as archive:
        archive.writestr("work/foundations.ipynb", "{}")
    (tmp_path / "s2.pdf").write_text("")
    (tmp_path / "s3").mkdir()
    (tmp_path / "s4.zip").write_text("")
    assert {s.student: s.files[0].problem for s in collect(tmp_path)} == {
        "s1": "",
        "s2": "not a notebook",
        "s3": "the folder is empty",
        "s4": "a damaged zip",
    }


def test_a_missing_or_empty_source_is_refused(tmp_path):
    with pytest.raises(GradingError, match="neither a folder"):
        collect(tmp_path / "absent")
    with pytest.raises(GradingError, match="no submissions"):
        collect(tmp_path)
