"""A demo's controls. Each offers a fixed list of values, so all can be precomputed."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class _Control:
    name: str
    label: str
    values: Sequence[Any]
    start: Any
    format: str = "{}"

    def __post_init__(self) -> None:
        object.__setattr__(self, "values", tuple(self.values))
        if self.start not in self.values:
            raise ValueError(
                f"{self.name} starts at {self.start!r}, not a value of it."
            )
        if len(set(self.texts)) < len(self.values):
            raise ValueError(f"Two values of {self.name} look alike; show more digits.")

    @property
    def texts(self) -> list[str]:
        return [self.format.format(value) for value in self.values]


class Slider(_Control):
    """A slider over ``values``, passed to the demo's ``update`` as ``name``.

    ``label`` is plain text, and ``format`` is a template such as ``"{:g} h"``.
    """


class Choice(_Control):
    """A drop-down list. It takes the same arguments as :class:`Slider`."""
