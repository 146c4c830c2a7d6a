"""Feedback for each student, and one marking sheet for the instructor.

nbgrader's own feedback shows the hidden tests and loads scripts from the web. These
pages stand alone and run nothing; whatever a student wrote stays text.
"""

import re
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from latex2mathml.converter import convert_to_element
from markdown_it import MarkdownIt
from markupsafe import Markup, escape
from mdit_py_plugins.dollarmath import dollarmath_plugin
from nbformat import NotebookNode

from .assignment import Assignment, cell_name
from .execute import errors

_PLAIN_ERRORS = {
    "CellTimeoutError": "This cell ran out of time and was stopped.",
    "KeyboardInterrupt": "This cell ran out of time and was stopped.",
    "NotImplementedError": "Not answered.",
}


def _maths(latex: str, options: dict[str, Any]) -> str:
    display = "block" if options["display_mode"] else "inline"
    try:
        tree = convert_to_element(
            latex.replace("{aligned}", "{align*}"), display=display
        )
    except Exception:  # The converter has no common base class for bad LaTeX.
        return f"<code>{escape(latex)}</code>"
    return ElementTree.tostring(tree, encoding="unicode").replace("&amp;#x", "&#x")


_MARKDOWN = (
    MarkdownIt("commonmark", {"html": False})
    .enable("table")
    .use(dollarmath_plugin, renderer=_maths, allow_labels=False, double_inline=True)
)


def _markdown(text: str, attachments: dict[str, Any] | None = None) -> Markup:
    """Pasted pictures, such as a photographed derivation, are shown in place."""

    def inline(link: re.Match[str]) -> str:
        picture = (attachments or {}).get(link[1])
        for kind, data in picture.items() if isinstance(picture, dict) else ():
            return f"(data:{kind};base64,{''.join(str(''.join(data)).split())})"
        return link[0]

    return Markup(_MARKDOWN.render(re.sub(r"\(attachment:([^)]+)\)", inline, text)))


def _problems(cell: NotebookNode) -> list[str]:
    """Messages without tracebacks, which would quote the hidden tests."""
    return list(
        dict.fromkeys(
            _PLAIN_ERRORS.get(error.ename)
            or (error.evalue if error.ename == "AssertionError" else None)
            or f"{error.ename}: {error.evalue}"
            for error in errors(cell)
        )
    )


_TEMPLATES = Environment(
    loader=FileSystemLoader(Path(__file__).with_name("templates")),
    autoescape=True,
    undefined=StrictUndefined,
    trim_blocks=True,
)
_TEMPLATES.filters.update(markdown=_markdown, problems=_problems, name=cell_name)


def feedback(
    assignment: Assignment,
    row: dict[str, str],
    marks: dict[str, float | None],
    notebook: NotebookNode | None,
) -> str:
    return _TEMPLATES.get_template("feedback.html").render(
        assignment=assignment, row=row, marks=marks, notebook=notebook
    )


def marking_sheet(assignment: Assignment, notebooks: dict[str, NotebookNode]) -> str:
    answers = {
        student: {cell_name(cell): cell for cell in notebook.cells}
        for student, notebook in notebooks.items()
    }
    return _TEMPLATES.get_template("marking.html").render(
        assignment=assignment, answers=answers
    )
