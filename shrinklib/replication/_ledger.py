"""How a printed result earns its verdict.

The rules are the same for every paper. A computed number agrees if it is within one
unit of its last printed digit, which allows for rounding or truncation. A simulated
number is also allowed three standard errors of the paper's own simulation.
"""

from dataclasses import dataclass
from decimal import Decimal
from enum import StrEnum
from math import isfinite
from typing import NamedTuple

STANDARD_ERRORS = 3


class Verdict(StrEnum):
    """The four verdicts of the ledger."""

    REPRODUCED = "reproduced"
    WITH_SLIP = "reproduced with a slip"
    NOT_REPRODUCED = "not reproduced"
    NOT_CHECKABLE = "not checkable"


@dataclass(frozen=True)
class Entry:
    """One printed result. Every text is Markdown, ready to show.

    Attributes
    ----------
    source : str
        Where the paper has it, such as "Table 2".
    quantity : str
        What it is: a cell's position, a symbol, or a claim in our words.
    printed, recomputed, tolerance : str
        Empty where they do not apply. For a claim, ``recomputed`` is the evidence.
    verdict : Verdict
    note : str
        The slip that was repeated, or why the result cannot be checked.
    with_slip : str
        The value that the slip gives.
    illegible : bool
        True if our copy of the paper does not show the value.
    """

    source: str
    quantity: str
    printed: str
    recomputed: str
    verdict: Verdict
    tolerance: str = ""
    note: str = ""
    with_slip: str = ""
    illegible: bool = False


class Slip(NamedTuple):
    """A named departure from the right calculation, and the value it gives."""

    name: str
    value: float
    standard_error: float = 0.0


def number(
    source: str,
    quantity: str,
    printed: str,
    recomputed: float,
    *slips: Slip,
    standard_error: float = 0.0,
    note: str = "",
) -> Entry:
    """Judge a number. ``printed`` is text: its last digit sets the tolerance."""
    if not all(map(isfinite, (recomputed, standard_error, *(s.value for s in slips)))):
        raise ValueError(f"{source}, {quantity}: a recomputed value is not finite.")
    exponent = int(Decimal(printed).as_tuple().exponent)

    def allowed(error: float) -> float:
        return 10.0**exponent + STANDARD_ERRORS * error

    def agrees(value: float, error: float) -> bool:
        # A whole unit away is neither rounding nor truncation, whatever the last bit.
        return abs(value - float(printed)) < allowed(error) * (1 - 1e-9)

    def show(value: float) -> str:
        if "e" in printed.lower():
            return f"{value:.3g}"
        return f"{value:z.{max(1 - exponent, 0)}f}"

    verdict, error, with_slip = Verdict.REPRODUCED, standard_error, ""
    if not agrees(recomputed, standard_error):
        slip = next((s for s in slips if agrees(s.value, s.standard_error)), None)
        verdict = Verdict.WITH_SLIP if slip else Verdict.NOT_REPRODUCED
        if slip:
            note, error, with_slip = slip.name, slip.standard_error, show(slip.value)
    tolerance = format(float(f"{allowed(error):.2g}"), "g")
    return Entry(
        source, quantity, printed, show(recomputed), verdict, tolerance, note, with_slip
    )


def claim(
    source: str, statement: str, holds: bool, evidence: str, *, slip: str = ""
) -> Entry:
    """Judge a claim or a formula. Name a ``slip`` only if it holds under that slip."""
    if holds:
        return Entry(source, statement, "", evidence, Verdict.REPRODUCED)
    verdict = Verdict.WITH_SLIP if slip else Verdict.NOT_REPRODUCED
    return Entry(source, statement, "", evidence, verdict, note=slip)


def not_checkable(
    source: str, quantity: str, why: str, *, printed: str = "", recomputed: str = ""
) -> Entry:
    return Entry(source, quantity, printed, recomputed, Verdict.NOT_CHECKABLE, note=why)


def illegible(source: str, quantity: str, *, recomputed: str = "") -> Entry:
    return Entry(
        source,
        quantity,
        "",
        recomputed,
        Verdict.NOT_CHECKABLE,
        note="illegible in our copy",
        illegible=True,
    )
