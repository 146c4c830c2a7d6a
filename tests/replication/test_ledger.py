import numpy as np
import pytest

from shrinklib.replication import Verdict, listing, tally
from shrinklib.replication._ledger import Slip, claim, illegible, number


@pytest.mark.parametrize(
    ("printed", "value", "extra", "verdict"),
    [
        ("2.66", 8 / 3, {}, Verdict.REPRODUCED),
        ("2.66", 2.67, {}, Verdict.NOT_REPRODUCED),
        ("2.660", 8 / 3, {}, Verdict.NOT_REPRODUCED),
        ("2.47e-3", 0.0025, {}, Verdict.NOT_REPRODUCED),
        ("2.47e-3", 0.0025, {"standard_error": 1e-5}, Verdict.REPRODUCED),
    ],
)
def test_the_printed_digits_set_the_tolerance(printed, value, extra, verdict):
    assert number("Table 1", "x", printed, value, **extra).verdict is verdict


def test_a_slip_counts_only_if_it_is_needed_and_gives_the_printed_value():
    slips = Slip("wrong", 9.0), Slip("right", 5.0)
    assert number("T", "x", "5.0", 5.0, *slips).verdict is Verdict.REPRODUCED
    assert number("T", "x", "5.0", 7.0, *slips).note == "right"
    assert number("T", "x", "3.0", 7.0, *slips).verdict is Verdict.NOT_REPRODUCED
    with pytest.raises(ValueError, match="not finite"):
        number("T", "x", "3.0", np.nan)


def test_the_appendix_shows_every_entry():
    entries = [
        number("Table 1", "first", "5.0", 7.0, Slip("a rounded rate", 5.0)),
        illegible("Table 1", "second"),
        claim("Claims", "it always wins", False, "it loses at 3"),
    ]
    assert "| Table 1 | – | 1 | – | 1 |\n| Claims | – | – | 1 | – |" in tally(entries)
    shown = listing(entries)
    assert "| first | 5.0 | 7.00 | 0.1 | slip gives 5.00&nbsp;(1) |" in shown
    assert "(2) Illegible in our copy." in shown
    assert "- It always wins. **Not reproduced**. It loses at 3." in shown
