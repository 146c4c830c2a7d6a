import numpy as np
import pytest
from scipy import stats

import shrinklib as sl
from tests.reference import cases


@cases("pretest_estimate")
def test_estimate_matches_the_reference(given, expected):
    test = sl.LifeTest.from_failures(given["times"], n=given["n"])
    estimate = sl.pretest_shrinkage(test, given["guess"], alpha=given["alpha"])
    assert estimate == pytest.approx(expected, rel=1e-9)


@cases("pretest_risk", weights="plug-in")
def test_risk_matches_the_reference(given, expected):
    result = sl.risk(
        lambda test: sl.pretest_shrinkage(test, given["guess"], given["alpha"]),
        1.0,
        n=20,
        r=given["r"],
        scale=1.0,
        location=given["n_times_location"] / 20,
    )
    assert (result.bias, result.mse) == pytest.approx(tuple(expected.values()), 1e-4)


def test_p_value_is_the_tail_of_the_f_distribution():
    check = sl.check_guarantee(sl.simulate(n=9, r=4, scale=2.0, size=20, rng=0))
    assert check.p_value == pytest.approx(stats.f.sf(check.statistic, 2, 6))


def test_extreme_levels_fix_the_model_and_a_huge_guess_restores_its_mvue():
    tubes = sl.datasets.tubes()
    estimates = sl.pretest_shrinkage(tubes, 1e12, alpha=np.array([0, 1]))
    assert estimates == pytest.approx([4530 / 10, 1800 / 9], rel=1e-5)
