"""A life test, reduced to the four numbers that an exponential model can use."""

from dataclasses import dataclass, field
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from . import _checks, _status
from ._checks import Array, Numbers


@dataclass(frozen=True, eq=False)
class LifeTest:
    """The sufficient statistics of one life test, or of many with the same plan.

    Build one with :meth:`from_failures`, :meth:`from_units`, :func:`read_life_test`
    or :func:`simulate`. Call the constructor when only the totals are known.

    Attributes
    ----------
    n : int
        Units on test.
    r : int
        Failures seen.
    first : float or array
        Time of the first failure; infinite when nothing failed.
    total_time : float or array
        Total time on test: the running times of all ``n`` units, added up.
    type_ii : bool
        True if the test stopped at its last failure, as a complete test does.
    failure_times, survivor_times : array or None
        The sorted raw times, when the test was built from them.

    Examples
    --------
    >>> sl.LifeTest.from_failures([10, 30, 20], n=5)
    LifeTest(n=5, r=3, first=10.0, total_time=120.0, type_ii=True)
    """

    n: int
    r: int
    first: Numbers
    total_time: Numbers
    type_ii: bool = field(default=True, kw_only=True)
    failure_times: Array | None = field(default=None, init=False, repr=False)
    survivor_times: Array | None = field(default=None, init=False, repr=False)

    def __post_init__(self) -> None:
        n, r = _checks.plan_size(self.n, self.r, fewest_failures=0)
        total = _checks.non_negative("total_time", self.total_time)
        first = _checks.non_negative("first", self.first) if r else np.inf
        type_ii = bool(self.type_ii and r)
        running_at_first = n if type_ii else r
        if r and np.any(total < running_at_first * first * (1 - 1e-12)):
            raise ValueError(
                f"total_time is less than {running_at_first} × first, the time that "
                "had been run by the first failure; add up the time of every unit."
            )
        if np.shape(first) != np.shape(total):
            first, total = np.broadcast_arrays(first, total)
        vars(self).update(n=n, r=r, first=first, total_time=total, type_ii=type_ii)

    @classmethod
    def _unchecked(cls, **fields: Any) -> Self:
        """Skip validation for numbers that are valid by construction."""
        test = object.__new__(cls)
        vars(test).update(fields)
        return test

    @classmethod
    def from_failures(cls, times: ArrayLike, n: int | None = None) -> Self:
        """Describe a type II test: the first ``r`` failures among ``n`` units.

        The times may come in any order. Without ``n`` the test is complete. A
        two-dimensional array holds one test in each row.

        Examples
        --------
        >>> sl.LifeTest.from_failures([10, 30, 20]).total_time
        60.0
        """
        failures = _checks.non_negative("times", times)
        if np.ndim(failures) == 0 or failures.size == 0:
            raise ValueError(
                "times must be a list of at least one failure time; for a test with "
                "no failures, use LifeTest.from_units."
            )
        r = failures.shape[-1]
        if failures.ndim > 1 and r == 1:
            raise ValueError("times is a table of one column; pass it as a flat list.")
        n, r = _checks.plan_size(r if n is None else n, r)
        failures = np.sort(failures)
        total = failures.sum(axis=-1) + (n - r) * failures[..., -1]
        survivors = np.broadcast_to(failures[..., -1:], (*failures.shape[:-1], n - r))
        return cls._unchecked(
            n=n,
            r=r,
            first=_checks.plain(failures[..., 0]),
            total_time=_checks.finite("the total time", total),
            failure_times=failures,
            survivor_times=survivors,
        )

    @classmethod
    def from_units(
        cls, times: ArrayLike, failed: Any = None, *, censored: Any = None
    ) -> Self:
        """Describe a test with any right censoring, from one entry per unit.

        Give either ``failed`` or ``censored``, as 1/0, true/false,
        failed/censored/suspended or F/S. With neither, every unit failed. The test
        counts as type II if every survivor was stopped at the last failure.

        Examples
        --------
        >>> sl.LifeTest.from_units([900, 400, 700], failed=["S", "F", "S"])
        LifeTest(n=3, r=1, first=400.0, total_time=2000.0, type_ii=False)
        """
        running = _checks.non_negative("times", times)
        if np.ndim(running) != 1 or running.size == 0:
            raise ValueError("times must be a flat list with one time for each unit.")
        if failed is not None and censored is not None:
            raise ValueError("Give either failed= or censored=, not both.")
        if censored is not None:
            flags = _status.failed_flags(censored, "censored")
        elif failed is not None:
            _status.check_column_name(failed)
            flags = _status.failed_flags(failed, "failed")
        else:
            flags = np.ones(running.size, dtype=bool)
        if flags.size != running.size:
            raise ValueError(
                f"There are {running.size} times but {flags.size} statuses; "
                "give one of each for every unit."
            )
        failures, survivors = np.sort(running[flags]), np.sort(running[~flags])
        return cls._unchecked(
            n=running.size,
            r=failures.size,
            first=float(failures[0]) if failures.size else np.inf,
            total_time=_checks.finite(
                "the total time", failures.sum() + survivors.sum()
            ),
            type_ii=bool(failures.size and np.all(survivors == failures[-1])),
            failure_times=failures,
            survivor_times=survivors,
        )

    @property
    def time_after_first(self) -> Numbers:
        """Time on test after the first failure, ``total_time - n * first``."""
        require(self, "The time after the first failure")
        return _checks.plain(np.maximum(self.total_time - self.n * self.first, 0))


def require(
    test: LifeTest, method: str, *, failures: int = 1, type_ii: bool = True
) -> None:
    """Refuse a test that ``method`` has no right answer for."""
    if not isinstance(test, LifeTest):
        raise TypeError(
            f"{method} needs a LifeTest, not {type(test).__name__}; build one with "
            "LifeTest.from_failures(times, n)."
        )
    if test.r < failures:
        raise ValueError(
            f"{method} needs at least {failures} failure{'s' * (failures > 1)}, but "
            f"the test has {test.r}; run it longer or use a simpler model."
        )
    if type_ii and not test.type_ii:
        raise ValueError(
            f"{method} needs a complete or type II test, one that stopped at a "
            "failure, because its theory takes the number of failures as fixed. These "
            "data are time-censored: use fit_one_parameter(test).scale and its "
            "scale_interval(), or GammaPrior.posterior."
        )
