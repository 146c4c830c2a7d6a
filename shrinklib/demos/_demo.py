"""A demo's definition, and the choice of its output."""

import base64
import itertools
import os
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from ..book._style import WIDTH
from . import _frame, _page
from ._controls import Choice, Slider
from ._frame import Draw, Frame, State

# The book's build sets this to "site" or "print". Unset, a demo is a Jupyter widget.
OUTPUT_VARIABLE = "SHRINKLIB_DEMO_OUTPUT"


@dataclass(frozen=True, repr=False, kw_only=True)
class Demo:
    """An interactive figure. End a notebook cell with one to show it.

    Attributes
    ----------
    name : str
        A short identifier in lower case with hyphens, unique on its page.
    alt : str
        What the picture shows, for a reader who cannot see it.
    controls : list of Slider or Choice
    draw : function
        Takes a matplotlib figure, draws all that stays still, fixes the axis limits,
        and returns the moving marks by name. A mark is a line or a set of markers from
        ``axes.plot([], [])``, or a polygon from ``axes.fill([], [])``.
    update : function
        Takes the controls' values by name and returns a :class:`State`.

    Examples
    --------
    >>> def draw(figure):
    ...     axes = figure.subplots()
    ...     axes.set(xlim=(0, 5), ylim=(0, 1), xlabel="Time", ylabel="Reliability")
    ...     return {"curve": axes.plot([], [])[0]}
    >>> def update(scale):
    ...     t = np.linspace(0, 5)
    ...     return State({"curve": (t, np.exp(-t / scale))}, f"Mean life {scale}.")
    >>> slider = Slider("scale", "Mean life", [1, 2, 3], start=2)
    >>> Demo(name="decay", alt="A decay", controls=[slider], draw=draw, update=update)
    <Demo decay: Mean life 2.>
    """

    name: str
    alt: str
    controls: Sequence[Slider | Choice]
    draw: Draw
    update: Callable[..., State]

    def state(self, **values: Any) -> State:
        """What is shown at these values. The other controls keep their start."""
        return self.update(**{c.name: c.start for c in self.controls} | values)

    def still(self, **values: Any) -> bytes:
        """The picture at these values, as a PNG."""
        settings = "; ".join(
            f"{c.label}: {c.format.format(values.get(c.name, c.start))}"
            for c in self.controls
        )
        return _frame.still(self.draw, self.state(**values), f"{settings}.")

    def html(self) -> str:
        """A self-contained piece of a web page, with every state precomputed."""
        states = (self.update(**values) for values in self._grid())
        return _page.render(self.name, self.controls, self._frame, self.state(), states)

    def widget(self) -> Any:
        """The demo as ipywidgets."""
        from ._widget import build

        return build(self.controls, self._frame, self.update)

    def _grid(self) -> Iterator[dict[str, Any]]:
        """Every setting of the controls, the last control varying fastest."""
        names = [control.name for control in self.controls]
        for values in itertools.product(*(c.values for c in self.controls)):
            yield dict(zip(names, values, strict=True))

    @cached_property
    def _frame(self) -> Frame:
        return Frame(self.name, self.draw, self.alt)

    def __repr__(self) -> str:
        return f"<Demo {self.name}: {self.state().readout}>"

    def _repr_mimebundle_(self, **_: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        output = os.environ.get(OUTPUT_VARIABLE)
        bundle: dict[str, Any] = {"text/plain": repr(self)}
        if output == "site":
            return bundle | {"text/html": self.html()}, {}
        bundle["image/png"] = base64.b64encode(self.still()).decode()
        if output != "print":
            bundle = self.widget()._repr_mimebundle_() | bundle
        return bundle, {"image/png": {"width": round(100 * WIDTH)}}
