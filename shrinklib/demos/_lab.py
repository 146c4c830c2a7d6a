"""The lab: a form that turns pasted or uploaded times into a report."""

import io
import os
from collections.abc import Callable
from functools import cached_property
from html import escape
from typing import Any

import ipywidgets as widgets

from .._life_test import LifeTest
from .._reading import read_life_test
from .._report import _figure, _text, report
from .._report._result import Report
from ._demo import OUTPUT_VARIABLE, Demo

_EXAMPLE = {"times": "112\n240\n385\n610", "n": "10", "guess": "1000", "t": ""}
_FILE_OPTIONS = ("time_column", "status_column", "decimal", "sheet")
_PROMPT = "Paste times or upload a file, then press “Make report”."
# The server drops a larger upload before the kernel hears of it, so say so beforehand.
_UPLOAD_NOTE = (
    "CSV, TSV, text or xlsx. By default, Jupyter ignores an upload over 10 MB: give "
    "such a file to <code>sl.read_life_test</code>."
)
_STATIC_NOTE = (
    "This page has no Python behind it, so the lab shows the book’s data sets. To use "
    "your own, open this chapter in Jupyter and run this cell."
)


class Lab:
    """What :func:`lab` returns. End a notebook cell with it."""

    def __init__(self, stand_in: Callable[[], Demo]) -> None:
        self._stand_in = stand_in

    @cached_property
    def _form(self) -> "_Form":
        return _Form()

    @property
    def report(self) -> Report | None:
        """The report now on show, or None if there is none."""
        return self._form.report

    def widget(self) -> Any:
        """The lab as ipywidgets."""
        return self._form.box

    def __repr__(self) -> str:
        return "<Lab: run this cell in Jupyter to paste or upload your own times.>"

    def _repr_mimebundle_(self, **_: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        text = {"text/plain": repr(self)}
        if os.environ.get(OUTPUT_VARIABLE) not in ("site", "print"):
            return self.widget()._repr_mimebundle_() | text, {}
        bundle, metadata = self._stand_in()._repr_mimebundle_()
        if "text/html" in bundle:
            # The theme keeps outputs' text dark on a dark page, unless told otherwise.
            style = "text-align:center;color:var(--pst-color-text-base)"
            note = f'<p style="{style}"><em>{_STATIC_NOTE}</em></p>'
            bundle["text/html"] = note + bundle["text/html"]
        return bundle | text, metadata


def _field(kind: Any, label: str, **options: Any) -> Any:
    layout = {"width": "98%"}
    style = {"description_width": "10.5em"}
    return kind(description=label, style=style, layout=layout, **options)


class _Form:
    def __init__(self) -> None:
        self.report: Report | None = None
        self._file: tuple[str, bytes] | None = None
        text = widgets.Text
        self._fields = {
            "times": _field(
                widgets.Textarea,
                "Times",
                rows=6,
                placeholder="One on each line. If some units had not failed, add F or "
                "S after every time.",
            ),
            "n": _field(
                text, "Units on test, n", placeholder="Blank if all are listed"
            ),
            "guess": _field(text, "Guessed mean life", placeholder="Blank for none"),
            "worst": _field(
                widgets.Dropdown,
                "Budget",
                options=[
                    (f"A bad guess may add {worst - 1:.0%} to the MSE", worst)
                    for worst in (1.02, 1.05, 1.1, 1.25, 1.5)
                ],
                value=1.1,
            ),
            "t": _field(text, "Time t for R(t)", placeholder="Automatic"),
            "time_column": _field(
                text, "time_column=", placeholder="Heading or number"
            ),
            "status_column": _field(
                text, "status_column=", placeholder="Heading, number or False"
            ),
            "decimal": _field(
                widgets.Dropdown,
                "decimal=",
                options=[("Automatic", None), ("Point: 1.5", "."), ("Comma: 1,5", ",")],
            ),
            "sheet": _field(text, "sheet=", placeholder="Name of a workbook’s sheet"),
        }
        self._upload = widgets.FileUpload(description="Upload a file")
        self._remove = widgets.Button(description="Remove the file")
        self._source = widgets.HTML()
        self._options = widgets.Accordion(
            [widgets.VBox([self._fields[key] for key in _FILE_OPTIONS])],
            titles=["File options"],
        )
        self._output = widgets.HTML().add_class("sl-report")
        run = widgets.Button(description="Make report", button_style="primary")
        example = widgets.Button(description="Try an example")

        for field in self._fields.values():
            field.observe(self._clear, "value")
        self._upload.observe(self._take_upload, "value")
        self._remove.on_click(lambda _: self._use_file(None))
        example.on_click(self._fill_example)
        run.on_click(self._run)
        row = {"flex_flow": "row wrap"}
        self.box = widgets.VBox(
            [
                self._fields["times"],
                widgets.HBox([self._upload, self._remove], layout=row),
                self._source,
                *(self._fields[key] for key in ("n", "guess", "worst", "t")),
                self._options,
                widgets.HBox([run, example], layout=row),
                self._output,
            ],
            layout={"max_width": "620px"},
        )
        self._use_file(None)

    def _show(self, content: str) -> None:
        self._output.value = _verbatim(f'<div role="status">{content}</div>')

    def _clear(self, _change: Any = None) -> None:
        """Any edit removes the report, so that it never describes other inputs."""
        self.report = None
        self._show(f"<p>{_PROMPT}</p>")

    def _use_file(self, file: tuple[str, bytes] | None) -> None:
        self._file = file
        self._fields["times"].layout.display = "none" if file else None
        self._remove.layout.display = None if file else "none"
        name = escape(_text.one_line(file[0])) if file else ""
        reading = f"Reading <strong>{name}</strong><br>" if file else ""
        self._source.value = _verbatim(reading + _UPLOAD_NOTE)
        self._clear()

    def _take_upload(self, change: Any) -> None:
        if not change["new"]:
            return
        upload = change["new"][0]
        self._use_file((upload["name"], bytes(upload["content"])))
        # Emptied, the control reports the next upload even if it is the same file.
        self._upload.value = ()
        self._run()

    def _fill_example(self, _button: Any) -> None:
        self._use_file(None)
        blank = dict.fromkeys(_FILE_OPTIONS, "") | {"decimal": None}
        for key, value in (blank | _EXAMPLE).items():
            self._fields[key].value = value
        self._run()

    def _run(self, _button: Any = None) -> None:
        self.report = None
        self._show("<p>Working…</p>")
        try:
            result = report(
                self._read(),
                self._number("guess"),
                worst=self._fields["worst"].value,
                t=self._number("t"),
                name=self._file[0] if self._file else None,
            )
            picture = (
                f'<img alt="{escape(_text.alt(result))}" style="max-width:100%" '
                f'width="{_figure.PIXELS_WIDE}" '
                f'src="data:image/png;base64,{_figure.png_base64(result)}">'
            )
        except ValueError as error:
            self._refuse(str(error))
        # Jupyter would hide a callback's exception in its log, and the user would wait.
        except Exception as error:
            self._refuse(f"These data could not be handled: {error!r}.")
        else:
            self.report = result
            self._show(_text.html(result) + picture)

    def _refuse(self, message: str) -> None:
        self._show(_text.alert("No report.", _text.one_line(message)))
        if any(f"{option}=" in message for option in _FILE_OPTIONS):
            self._options.selected_index = 0

    def _read(self) -> LifeTest:
        values = {key: field.value for key, field in self._fields.items()}
        if not self._file and not values["times"].strip():
            raise ValueError("There are no times yet; paste some or upload a file.")
        n: Any = self._number("n")
        return read_life_test(
            io.BytesIO(self._file[1]) if self._file else io.StringIO(values["times"]),
            n,
            time_column=_column(values["time_column"]),
            status_column=_column(values["status_column"]),
            decimal=values["decimal"],
            sheet=values["sheet"].strip() or None,
        )

    def _number(self, key: str) -> float | None:
        field = self._fields[key]
        typed = field.value.strip()
        try:
            return float(typed) if typed else None
        except ValueError:
            raise ValueError(
                f"“{field.description}” needs a plain number such as 1250 or 0.5, "
                f"with no commas or units, but has {typed[:40]!r}."
            ) from None


def _column(typed: str) -> Any:
    """A column as the reader takes it: None, False, a position or a heading."""
    choice = typed.strip().strip("'\"")
    if choice.casefold() == "false":
        return False
    return int(choice) if choice.isdecimal() else choice or None


def _verbatim(content: str) -> str:
    """Keep MathJax away from dollar signs that came from a file."""
    return (
        '<div class="tex2jax_ignore mathjax_ignore" '
        f'style="line-height:1.5;overflow-wrap:anywhere">{content}</div>'
    )
