from itertools import pairwise

import numpy as np
import pytest
from scipy import integrate

import shrinklib as sl
from tests.reference import cases

TEST = sl.LifeTest.from_failures([0.31, 0.44, 0.52, 0.9, 1.27, 1.8, 2.6], n=10)


def means(posterior, t):
    return posterior.location, posterior.scale, posterior.reliability(t)


@cases("posterior_means")
def test_means_match_the_reference(given, expected):
    settings = {key: given[key] for key in "cdhm" if key in given}
    if "spike" in given:
        location, scale, slab_weight = given["spike"]
        settings["spike"] = sl.Spike(location, scale, 1 - slab_weight)
    test = sl.LifeTest.from_failures(given["times"], n=given["n"])
    posterior = sl.LocationScalePrior(**settings).posterior(test)
    assert means(posterior, given["t"]) == pytest.approx(tuple(expected.values()), 1e-6)


@pytest.mark.parametrize("t", [0, 0.1, 0.25, 0.31, 4])
def test_reliability_matches_brute_force_on_both_sides_of_every_kink(t):
    def density(scale, location):
        exposure = TEST.total_time - 10 * location + 2 + (2 - location)
        return scale**-11 * np.exp(-exposure / scale)

    def survival(scale, location):
        return np.exp(-max(t - location, 0) / scale)

    def mass(function):
        cuts = [0, min(t, 0.31), 0.31]
        return sum(
            integrate.dblquad(function, a, b, 0.05, 200, epsabs=0, epsrel=1e-9)[0]
            for a, b in pairwise(cuts)
        )

    point = 0.001 * 1.5**-7 * np.exp(-(TEST.total_time - 2) / 1.5)
    top = 0.999 * mass(lambda *x: density(*x) * survival(*x)) + point * survival(
        1.5, 0.2
    )
    prior = sl.LocationScalePrior(c=4, d=2, h=1, m=2, spike=sl.Spike(0.2, 1.5, 0.001))
    expected = top / (0.999 * mass(density) + point)
    assert prior.posterior(TEST).reliability(t) == pytest.approx(expected, rel=1e-7)


def test_a_guess_that_the_data_rule_out_counts_for_nothing():
    spiked = sl.LocationScalePrior(c=2, spike=sl.Spike(0.32, 1.5, 0.999)).posterior(
        TEST
    )
    assert spiked.spike_probability == 0
    assert means(spiked, 1) == means(sl.LocationScalePrior(c=2).posterior(TEST), 1)


@pytest.mark.parametrize("first", [0, 1e-12, 1e-6])
def test_a_first_failure_near_zero_leaves_the_location_uniform(first):
    test = sl.LifeTest.from_failures([first, 1, 2])
    posterior = sl.LocationScalePrior(c=2, spike=sl.Spike(5, 1, 0.5)).posterior(test)
    expected = (first / 2, 1, (3 / 4) ** 4)
    assert means(posterior, 1) == pytest.approx(expected, rel=1e-5, abs=0)


@pytest.mark.parametrize(
    ("settings", "times", "message"),
    [
        ({"c": 2, "h": 1}, [1, 2], "finite m"),
        ({"c": 2, "d": -1}, [1, 2], "d must be"),
        ({"c": 1}, [1], r"r \+ c > 2"),
        ({"c": 2}, [1, 1], "improper"),
        ({"c": 2, "spike": sl.Spike(5, 1, 1)}, [1, 2], "certain"),
    ],
)
def test_refusals(settings, times, message):
    with pytest.raises(ValueError, match=message):
        sl.LocationScalePrior(**settings).posterior(sl.LifeTest.from_failures(times))
