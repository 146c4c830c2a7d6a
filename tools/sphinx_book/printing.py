"""Adjust a page's document tree for the PDF."""

import re

from docutils import nodes
from sphinx.application import Sphinx

_SUMMARY = re.compile(r"<summary>(.*?)</summary>")


def adjust(app: Sphinx, doctree: nodes.document) -> None:
    if app.builder.format != "latex":
        return
    # LaTeX drops raw HTML, which opens every fold but would lose its label.
    for raw in list(doctree.findall(nodes.raw)):
        if label := _SUMMARY.search(raw.astext()):
            raw.replace_self(_run_in_heading(label[1]))
    for image in doctree.findall(nodes.image):
        image.attributes.pop("height", None)
        image.attributes.update(width="72%", align="center")
    # Sphinx would make a chapter of each section of the front page.
    if app.env.docname == app.config.root_doc:
        for section in list(doctree.findall(nodes.section))[1:]:
            title, *body = section.children
            section.parent.replace(section, [_run_in_heading(title.astext()), *body])


def _run_in_heading(text: str) -> nodes.paragraph:
    keep_with_next = nodes.raw("", r"\Needspace{5\baselineskip}", format="latex")
    return nodes.paragraph("", "", keep_with_next, nodes.strong(text=text))
