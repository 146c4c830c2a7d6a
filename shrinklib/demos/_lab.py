"""The lab: a form that turns pasted or uploaded times into a report."""

import io
import os
from collections.abc import Callable
from functools import cached_property
from html import escape
from typing import Any

import ipywidgets as widgets

from .._life_test import LifeTest
from .._reading import read_and_describe
from .._report import _figure, _text, report
from .._report._result import Report
from ._demo import OUTPUT_VARIABLE, Demo

_EXAMPLE = {"times": "112\n240\n385\n610", "n": "10", "guess": "1000"}
_FILE_OPTIONS = ("time_column", "status_column", "decimal", "sheet")
_PROMPT = "Paste times or upload a file, then press “Make report”."
# The server drops a larger upload before the kernel hears of it, so say so beforehand.
_UPLOAD_NOTE = (
    "CSV, TSV, text or xlsx: up to 50 MB under <code>make lab</code>. Plain "
    "<code>jupyter lab</code> drops an upload over 10 MB without a word. If your "
    "file’s name does not appear here, it did not arrive: press “Start again”, and "
    "give it to <code>sl.read_life_test</code> instead."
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
        row = {"flex_flow": "row wrap"}
        self._restart = widgets.Button(description="Start again")
        self._file_buttons = widgets.HBox(layout=row)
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
        self._restart.on_click(self._start_again)
        example.on_click(self._fill_example)
        run.on_click(self._run)
        self.box = widgets.VBox(
            [
                self._fields["times"],
                self._file_buttons,
                self._source,
                *(self._fields[key] for key in ("n", "guess", "worst", "t")),
                self._options,
                widgets.HBox([run, example], layout=row),
                self._output,
            ],
            layout={"max_width": "620px"},
        )
        self._start_again()

    def _start_again(self, _button: Any = None) -> None:
        """Empty the form, since one file's n or options would misread the next."""
        # A control whose upload was dropped never sends another, so replace it.
        self._upload = widgets.FileUpload(description="Upload a file")
        self._upload.observe(self._take_upload, "value")
        self._file_buttons.children = [self._upload, self._restart]
        for key, field in self._fields.items():
            if key != "worst":
                field.value = None if key == "decimal" else ""
        self._use_file(None)

    def _show(self, content: str) -> None:
        self._output.value = _verbatim(f'<div role="status">{content}</div>')
        # The kernel never hears of a dropped upload, so it could not then withdraw an
        # old file or report. Instead, there is no uploading while it has either.
        self._upload.disabled = bool(self._file or self.report)

    def _clear(self, _change: Any = None) -> None:
        """Any edit removes the report, so that it never describes other inputs."""
        self.report = None
        self._show(f"<p>{_PROMPT}</p>")

    def _use_file(self, file: tuple[str, bytes] | None) -> None:
        self._file = file
        self._fields["times"].layout.display = "none" if file else None
        name = escape(_text.one_line(file[0])) if file else ""
        reading = f"Reading <strong>{name}</strong>. For another, press “Start again”."
        self._source.value = _verbatim(reading if file else _UPLOAD_NOTE)
        self._clear()

    def _take_upload(self, change: Any) -> None:
        if not change["new"]:
            return
        upload = change["new"][0]
        self._use_file((upload["name"], bytes(upload["content"])))
        self._run()

    def _fill_example(self, _button: Any) -> None:
        self._start_again()
        for key, value in _EXAMPLE.items():
            self._fields[key].value = value
        self._run()

    def _run(self, _button: Any = None) -> None:
        self.report = None
        self._show("<p>Working…</p>")
        try:
            test, description = self._read()
            result = report(
                test,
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
            source = "" if self._file else "From the Times box, not from a file. "
            reading = f"<p>{source}{escape(_text.one_line(description))}</p>"
            self._show(reading + _text.html(result) + picture)

    def _refuse(self, message: str) -> None:
        self._show(_text.alert("No report.", _text.one_line(message)))
        if any(f"{option}=" in message for option in _FILE_OPTIONS):
            self._options.selected_index = 0

    def _read(self) -> tuple[LifeTest, str]:
        values = {key: field.value for key, field in self._fields.items()}
        if not self._file and not values["times"].strip():
            raise ValueError("There are no times yet; paste some or upload a file.")
        n: Any = self._number("n")
        return read_and_describe(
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
