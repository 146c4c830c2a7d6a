"""The book's Sphinx extension."""

import json
import os
from pathlib import Path
from typing import Any

from sphinx.application import Sphinx
from sphinx.config import Config

from ..grading.assignment import write_handouts
from . import printing
from .notebook_markup import adapt

_HERE = Path(__file__).parent


def _configure(app: Sphinx, config: Config) -> None:
    config.html_static_path.append(str(_HERE / "static"))
    config.html_favicon = str(_HERE / "static" / "favicon.svg")
    config.latex_additional_files = [str(_HERE / "shrinkbook.sty")]
    options = config.html_theme_options
    if options.get("repository_url"):
        options["use_repository_button"] = True
        options["launch_buttons"].update(
            binderhub_url="https://mybinder.org", notebook_interface="jupyterlab"
        )
    else:
        options["launch_buttons"] = {}


def _choose_demo_output(app: Sphinx) -> None:
    """The notebooks' kernels inherit this."""
    output = "site" if app.builder.format == "html" else "print"
    os.environ["SHRINKLIB_DEMO_OUTPUT"] = output


def _write_handouts(app: Sphinx) -> None:
    """The teaching page links to these; the sources are never part of the site."""
    write_handouts(Path(app.srcdir, "_build", "assignments"))


def _adapt_notebook(app: Sphinx, docname: str, source: list[str]) -> None:
    if str(app.env.doc2path(docname)).endswith(".ipynb"):
        notebook = json.loads(source[0])
        notebook["cells"] = adapt(notebook["cells"], web=app.builder.format == "html")
        source[0] = json.dumps(notebook)


def _disconnect_thebe(app: Sphinx) -> None:
    """Thebe is unused, and its script throws an error on every page."""
    for listeners in list(app.events.listeners.values()):
        for listener in list(listeners):
            if listener.handler.__module__ == "sphinx_thebe":
                app.disconnect(listener.id)
    styles = app.registry.css_files
    styles[:] = [style for style in styles if style[0] != "sphinx-thebe.css"]


def setup(app: Sphinx) -> dict[str, Any]:
    app.setup_extension("sphinx_thebe")
    _disconnect_thebe(app)
    app.connect("config-inited", _configure)
    app.connect("builder-inited", _choose_demo_output)
    app.connect("builder-inited", _write_handouts)
    app.connect("source-read", _adapt_notebook)
    app.connect("doctree-read", printing.adjust, priority=100)
    app.add_css_file("book.css")
    # Deferred scripts run in order, and this one must come before MathJax.
    app.add_js_file("book.js", priority=300, loading_method="defer")
    return {"parallel_read_safe": True, "parallel_write_safe": True}
