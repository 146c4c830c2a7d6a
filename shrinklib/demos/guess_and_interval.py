"""Demos for chapter 3, on a guessed value and a guessed interval."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

import shrinklib as sl

from .. import book
from . import Choice, Demo, Mark, Slider, State

__all__ = ["fixed_origin", "prior_to_posterior", "true_efficiency"]

_GUESS, _FAILURES = 450, 10


def prior_to_posterior() -> Demo:
    """How the width of the guessed interval decides between the guess and the data."""
    ticks = [100, 200, 450, 1000, 2000]

    def draw(figure: Figure) -> dict[str, Mark]:
        axes = figure.subplots()
        book.log_axis(axes, "x", [50, *ticks, 4000])
        axes.set(ylim=(-0.08, 1.05), xlabel="Mean life (hours)")
        axes.set_ylabel("Relative height")
        marks: dict[str, Mark] = {
            "prior": axes.plot([], [], **book.GUESS, label="Prior", zorder=3)[0],
            "data": axes.plot([], [], **book.BASELINE, label="Likelihood")[0],
            "posterior": axes.plot([], [], **book.SERIES[0], label="Posterior")[0],
            "interval": axes.fill(
                [], [], color=book.ORANGE, lw=0, label="Guessed interval"
            )[0],
        }
        book.legend(figure)
        return marks

    def curve(gamma: sl.GammaPrior) -> tuple[np.ndarray, np.ndarray]:
        # Per unit of log time, so that the peak is at the Bayes estimate.
        reach = min(6 / np.sqrt(gamma.shape), 4)
        step = np.linspace(-reach, reach, 121)
        return gamma.scale * np.exp(-step), np.exp(
            gamma.shape * (step - np.expm1(step))
        )

    def update(low: int, high: int, estimate: int) -> State:
        prior = sl.GammaPrior.from_interval(low, _GUESS, high)
        test = sl.LifeTest.from_failures(np.full(_FAILURES, estimate))
        posterior = prior.posterior(test)
        return State(
            {
                "prior": curve(prior),
                "data": curve(sl.GammaPrior(test.r, test.total_time)),
                "posterior": curve(posterior),
                "interval": ([low, high, high, low], [-0.055, -0.055, -0.025, -0.025]),
            },
            f"The prior is worth {prior.shape:.1f} failures. The test's ten get "
            f"{test.r / posterior.shape:.1%} of the weight, and the Bayes estimate is "
            f"{posterior.scale:.0f} h.",
        )

    return Demo(
        name="prior-to-posterior",
        alt="Three bell-shaped curves. The posterior lies between the prior and the "
        "likelihood, close to whichever is narrower.",
        controls=[
            Slider("low", "Lower limit", [100, 200, 300, 350, 410], 200, "{} h"),
            Slider("high", "Upper limit", [520, 700, 900, 2000], 2000, "{} h"),
            Slider("estimate", "MVUE", [150, 300, 453, 700, 1000, 1500], 1000, "{} h"),
        ],
        draw=draw,
        update=update,
    )


def _efficiency_axis(axes: Axes, ticks: list[float]) -> None:
    book.log_axis(axes, "y", ticks)
    axes.set_ylabel("Efficiency")
    axes.axhline(1, **book.BASELINE, label="MMSE estimator")


def fixed_origin() -> Demo:
    """What p and q do to the paper's efficiency curve."""
    ratios, floor, ceiling = np.linspace(0, 4, 401), 0.03, 50

    def draw(figure: Figure) -> dict[str, Mark]:
        axes = figure.subplots()
        axes.set(xlim=(0, 4), xlabel=r"Origin ÷ true mean life, $\rho_B$")
        marks: dict[str, Mark] = {
            "curve": axes.plot([], [], **book.SERIES[0], label="Saxena")[0],
            "wins": axes.fill(
                [], [], color=book.BLUE, alpha=0.13, lw=0, label="Effective interval"
            )[0],
        }
        _efficiency_axis(axes, [floor, 0.1, 0.3, 1, 3, 10, ceiling])
        book.legend(figure)
        return marks

    def update(p: float, q: float, r: int) -> State:
        family = sl.SaxenaFamily(r=r, p=p, q=q)
        low, high = family.ratio_range()
        return State(
            {
                "curve": (ratios, family.efficiency(ratios)),
                "wins": ([low, high, high, low], [floor, floor, ceiling, ceiling]),
            },
            f"W = {family.weight:.2f}. The efficiency peaks at "
            f"{family.efficiency(1 / q):.2f}, and is above 1 for origin ratios from "
            f"{low:.2f} to {high:.2f}.",
        )

    return Demo(
        name="fixed-origin",
        alt="Efficiency against the origin ratio: one peak, above 1 in a shaded band.",
        controls=[
            Slider("p", "Power p", [-3, -2, -1, 0.5, 1, 1.5, 2], 2, "{:g}"),
            Slider("q", "Multiplier q", [0.5, 0.75, 1, 1.05, 1.5, 2], 1.05, "{:g}"),
            Slider("r", "Failures r", [6, 10, 20, 30], start=10),
        ],
        draw=draw,
        update=update,
    )


def true_efficiency() -> Demo:
    """The true efficiency, beside the formula that holds the origin at the guess."""
    scales, floor, ceiling = np.geomspace(90, 2500, 301), 0.03, 30
    intervals = [(410, 520), (350, 600), (300, 900), (200, 2000), (100, 900)]

    def draw(figure: Figure) -> dict[str, Mark]:
        axes = figure.subplots()
        book.log_axis(axes, "x", [100, 200, 450, 1000, 2000])
        axes.set(xlim=scales[[0, -1]], xlabel="True mean life (hours)")
        marks: dict[str, Mark] = {
            "true": axes.plot([], [], **book.SERIES[0], label="True")[0],
            "formula": axes.plot([], [], **book.SERIES[1], label="Paper's formula")[0],
            "interval": axes.fill(
                [], [], color=book.ORANGE, alpha=0.13, lw=0, label="Guessed interval"
            )[0],
        }
        _efficiency_axis(axes, [floor, 0.1, 0.3, 1, 3, 10, ceiling])
        book.legend(figure)
        return marks

    def update(interval: tuple[int, int], p: float, q: float) -> State:
        low, high = interval
        prior = sl.GammaPrior.from_interval(low, _GUESS, high)
        family = sl.SaxenaFamily(r=_FAILURES, p=p, q=q)

        def true(scale: np.ndarray | float) -> np.ndarray:
            return scale**2 / (_FAILURES + 1) / family.true_mse(prior, scale)

        return State(
            {
                "true": (scales, true(scales)),
                "formula": (scales, family.efficiency(_GUESS / scales)),
                "interval": ([low, high, high, low], [floor, floor, ceiling, ceiling]),
            },
            f"If the guess is right, the formula gives {family.efficiency(1):.2f} and "
            f"the true efficiency is {true(_GUESS):.2f}. If the mean life is half the "
            f"guess, they are {family.efficiency(2):.2f} and {true(_GUESS / 2):.2f}.",
        )

    return Demo(
        name="true-efficiency",
        alt="Two efficiency curves. For a wide guessed interval the true one is much "
        "flatter than the one that assumes a fixed origin.",
        controls=[
            Choice(
                "interval",
                "Guessed interval",
                intervals,
                (200, 2000),
                "{0[0]} to {0[1]} h",
            ),
            Slider("p", "Power p", [-1, 1, 1.5, 2, 2.5], 2, "{:g}"),
            Slider("q", "Multiplier q", [0.8, 0.9, 1, 1.05, 1.2], 1.05, "{:g}"),
        ],
        draw=draw,
        update=update,
    )
