"""Shrinkage estimators for exponential life tests, with exact risk.

An estimator is a NumPy function of a :class:`LifeTest`, so the same code serves one
data set, a million simulated ones, and the quadrature in :func:`risk`.
"""

from . import datasets
from ._budgeted import budget_bound, budgeted
from ._chiou import chiou
from ._gamma_prior import GammaPrior
from ._life_test import LifeTest
from ._location_scale import LocationScalePrior, Spike
from ._model_check import check_exponential
from ._one_parameter import fit_one_parameter, scale_lower_bound
from ._pretest import check_guarantee, pretest_shrinkage
from ._reading import read_life_test
from ._report import report
from ._risk import risk
from ._rules import lemmer, mehta_srinivasan, pandey, thompson
from ._saxena import SaxenaFamily, saxena, saxena_weight
from ._simulate import simulate
from ._two_parameter import fit_two_parameter
from ._two_stage import TwoStagePlan

__all__ = [
    "GammaPrior",
    "LifeTest",
    "LocationScalePrior",
    "SaxenaFamily",
    "Spike",
    "TwoStagePlan",
    "budget_bound",
    "budgeted",
    "check_exponential",
    "check_guarantee",
    "chiou",
    "datasets",
    "fit_one_parameter",
    "fit_two_parameter",
    "lemmer",
    "mehta_srinivasan",
    "pandey",
    "pretest_shrinkage",
    "read_life_test",
    "report",
    "risk",
    "saxena",
    "saxena_weight",
    "scale_lower_bound",
    "simulate",
    "thompson",
]
