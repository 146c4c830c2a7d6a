"""Test for a guarantee time, then shrink: Gupta, Gupta and Saxena's estimator."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from . import _checks
from ._checks import Numbers
from ._life_test import LifeTest, require
from ._two_parameter import fit_two_parameter


@dataclass(frozen=True)
class GuaranteeCheck:
    """What :func:`check_guarantee` returns: the F ``statistic`` and its ``p_value``."""

    statistic: Numbers
    p_value: Numbers


def check_guarantee(test: LifeTest) -> GuaranteeCheck:
    """Test the hypothesis that the guarantee time is 0.

    With ``S`` the time on test after the first failure, ``n * (r - 1) * first / S``
    then has the F distribution with 2 and ``2r - 2`` degrees of freedom.

    Examples
    --------
    >>> check = sl.check_guarantee(sl.datasets.tubes())
    >>> print(f"F = {check.statistic:.2f}, p = {check.p_value:.5f}")
    F = 13.65, p = 0.00025
    """
    require(test, "The test for a guarantee time", failures=2)
    statistic = test.n * test.first / fit_two_parameter(test).scale
    p_value = np.exp((1 - test.r) * np.log1p(statistic / (test.r - 1)))
    return GuaranteeCheck(statistic, _checks.plain(p_value))


def best_weight(scale: Numbers, guess: Numbers, failures: Numbers) -> Numbers:
    """The weight on the MMSE estimate that minimises the MSE at a given scale."""
    mean = scale * failures / (failures + 1)
    return (guess - scale) * (guess - mean) / ((guess - mean) ** 2 + mean**2 / failures)


def pretest_shrinkage(
    test: LifeTest, guess: ArrayLike, alpha: ArrayLike = 0.05
) -> Numbers:
    """Choose a model by :func:`check_guarantee`, and shrink its MMSE scale to a guess.

    The weight on the data is the one that would be best if the chosen model's
    unbiased estimate were the truth, clipped to [0, 1]. ``alpha = 0`` always takes
    the one-parameter model, and ``alpha = 1`` the two-parameter model.

    Examples
    --------
    >>> round(sl.pretest_shrinkage(sl.datasets.tubes(), guess=450), 2)
    211.76
    """
    origin, level = _checks.positive("guess", guess), _checks.fraction("alpha", alpha)
    rejected = (check_guarantee(test).p_value <= level) & (level > 0)
    exposure = np.where(rejected, test.time_after_first, test.total_time)
    failures = test.r - np.asarray(rejected, dtype=float)
    weight = np.clip(best_weight(exposure / failures, origin, failures), 0, 1)
    return _checks.plain(origin + weight * (exposure / (failures + 1) - origin))
