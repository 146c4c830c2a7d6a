"""Hand out and grade the assignments."""

import argparse
import sys
from collections import Counter
from functools import partial
from pathlib import Path

from .assignment import Assignment, GradingError, names, write_handouts
from .grade import grade


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser("python -m tools.grading", description=__doc__)
    commands = parser.add_subparsers(dest="command", required=True)
    handing_out = commands.add_parser("assignments", help="write the student versions")
    handing_out.add_argument("--output", type=Path, default=Path("_build/assignments"))
    grading = commands.add_parser("grade", help="run students' code and mark it")
    grading.add_argument("assignment", help=", ".join(names()))
    grading.add_argument("submissions", help="a folder or a zip file")
    grading.add_argument("--output", type=Path, help="default: grades/ASSIGNMENT")
    grading.add_argument(
        "--timeout", type=int, default=30, help="seconds for each cell"
    )
    return parser


def _grade(options: argparse.Namespace) -> None:
    assignment = Assignment(options.assignment)
    if not options.submissions:
        raise GradingError("Give the folder or zip of submissions: SUBMISSIONS=path.")
    if options.timeout < 1:
        raise GradingError("The timeout must be at least 1 second.")
    output = options.output or Path("grades", assignment.name)
    gradebook = grade(
        assignment,
        Path(options.submissions).expanduser(),
        output,
        timeout=options.timeout,
        progress=partial(print, flush=True),
    )
    rows = gradebook.rows.values()
    statuses = Counter(row["status"] for row in rows)
    print(", ".join(f"{count} {status}" for status, count in statuses.most_common()))
    awaiting = sum(len(row["awaiting"].split()) for row in rows)
    print(f"Marks:    {gradebook.path}")
    print(f"Feedback: {output / 'feedback'}")
    print(f"{awaiting} written answers await marking: {output / 'marking.html'}")


def main() -> None:
    options = _parser().parse_args()
    try:
        if options.command == "grade":
            _grade(options)
        else:
            print(*write_handouts(options.output), sep="\n")
    except GradingError as error:
        sys.exit(str(error))


if __name__ == "__main__":
    main()
