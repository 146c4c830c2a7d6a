"""Demos for chapter 6, on a prior with a point mass at the guess."""

from functools import cache
from itertools import product

import numpy as np
from matplotlib.figure import Figure

import shrinklib as sl

from .. import book
from ..replication import park
from . import Choice, Demo, Mark, Slider, State

__all__ = ["four_studies", "weight_of_the_guess"]


def weight_of_the_guess() -> Demo:
    """Move the guess, and watch the first seven tube failures accept or reject it."""
    failures = np.asarray(sl.datasets.tubes().failure_times)[:7]
    test = sl.LifeTest.from_failures(failures, n=10)
    slab = sl.LocationScalePrior(c=2).posterior(test)
    latest, horizon = 350, 800
    possible = np.linspace(0, test.first, 40)

    def prior(location: float, scale: float, b: float) -> sl.LocationScalePrior:
        return sl.LocationScalePrior(c=2, spike=sl.Spike(location, scale, 1 - b))

    @cache
    def weights(scale: float, b: float) -> list[float]:
        priors = (prior(location, scale, b) for location in possible)
        return [each.posterior(test).spike_probability for each in priors]

    def draw(figure: Figure) -> dict[str, Mark]:
        figure.set_size_inches(book.WIDTH, 5.6)
        top, bottom = figure.subplots(2)
        top.set(xlim=(-10, latest + 10), ylim=(-0.05, 1.05))
        top.set(xlabel="Guessed guarantee time (hours)", ylabel="Weight of the guess")
        top.axvspan(test.first, latest + 10, color=book.GREY, alpha=0.15, lw=0)
        top.text((test.first + latest + 10) / 2, 0.5, "Ruled\nout", ha="center")
        bottom.set(xlim=(0, horizon), ylim=(0, 1.05))
        bottom.set(xlabel="Time $t$ (hours)", ylabel="Reliability")
        t = np.linspace(0, horizon, 161)
        bottom.plot(
            t, slab.reliability(t), **book.SERIES[1], zorder=3, label="Slab alone"
        )
        marks: dict[str, Mark] = {
            "weights": top.plot([], [], "-", color=book.INK, lw=1.5)[0],
            "weight": top.plot([], [], "o", color=book.ORANGE, ms=9)[0],
            "bayes": bottom.plot([], [], **book.SERIES[0], label="Bayes")[0],
            "guess": bottom.plot([], [], **book.GUESS, label="Guess")[0],
        }
        book.legend(figure, ncols=3)
        return marks

    def update(location: float, scale: float, b: float) -> State:
        bayes = prior(location, scale, b).posterior(test)
        t = np.union1d(np.linspace(0, horizon, 81), [location])
        verdict = (
            f"The guess has posterior weight {bayes.spike_probability:.3f}."
            if location <= test.first
            else f"A tube failed at {test.first:.0f} h, so the guess has weight 0."
        )
        guess = np.exp(-np.maximum(t - location, 0) / scale)
        return State(
            {
                "weights": (
                    [*possible, test.first, latest],
                    [*weights(scale, b), 0, 0],
                ),
                "weight": (location, bayes.spike_probability),
                "bayes": (t, bayes.reliability(t)),
                "guess": (t, guess),
            },
            f"{verdict} The Bayes estimate of R(400 h) is "
            f"{bayes.reliability(400):.3f}; the guess says "
            f"{np.interp(400, t, guess):.3f} and the slab {slab.reliability(400):.3f}.",
        )

    locations = [0, 100, 150, 200, 225, 250, 270, 275, 300, latest]
    scales = [50, 100, 150, 250, 350, 600, 1200]
    return Demo(
        name="weight-of-the-guess",
        alt="Above, the weight of the guess rises with the guessed guarantee time and "
        "drops to zero at the first failure. Below, the Bayes reliability curve lies "
        "between those of the guess and the slab.",
        controls=[
            Slider("location", "Guessed guarantee time", locations, 250, "{} h"),
            Slider("scale", "Guessed scale", scales, 350, "{} h"),
            Slider("b", "Slab weight b", [0.2, 0.5, 0.8], 0.5),
        ],
        draw=draw,
        update=update,
    )


def four_studies() -> Demo:
    """Park's four studies as exact efficiency curves, at the book's setting."""
    ratios = np.arange(20, 71) / 40
    right = int(np.argmax(ratios == 1))
    studies = (1, 2, 3, 4)
    plans = dict(park.PLANS)
    weights = park.WEIGHTS
    slab_weights = [*weights, 1.0]

    @cache
    def curves(study: int, n: int, b: float) -> dict[float, np.ndarray]:
        scale, location = (ratios, 1) if study % 2 else (1, ratios)
        rows = park.efficiency(
            park.study_prior(study, b=b),
            k=np.array(weights)[:, None],
            t=2,
            n=n,
            r=plans[n],
            scale=scale,
            location=location,
        )
        return dict(zip(weights, rows, strict=True))

    # Computed ahead, as doing it on a slider's first move makes that move lag.
    for setting in product(studies, plans, slab_weights):
        curves(*setting)

    def draw(figure: Figure) -> dict[str, Mark]:
        figure.set_size_inches(book.WIDTH, 5.8)
        marks: dict[str, Mark] = {}
        names = ["scale", "guarantee time"]
        for study, axes in enumerate(figure.subplots(2), start=1):
            axes.set(xlim=(0.5, 1.75), xticks=park.RATIOS, ylabel="Efficiency")
            axes.set_xlabel(f"True {names[study - 1]} ÷ guess")
            axes.set_title(f"Studies {study} and {study + 2}")
            book.log_axis(axes, "y", [0.1, 0.3, 1, 3, 10, 30])
            axes.set_ylim(0.08, 30)
            for index, label in enumerate(["Vague", "Conjugate"]):
                style = book.SERIES[index]
                marks[f"study-{study + 2 * index}"] = axes.plot(
                    [], [], **style, label=label
                )[0]
            axes.axhline(1, **book.BASELINE, label="MVUE")
        book.legend(figure, ncols=3)
        return marks

    def update(k: float, b: float, n: int) -> State:
        shown = {study: curves(study, n, b)[k] for study in studies}
        at_guess = ", ".join(f"{curve[right]:.1f}" for curve in shown.values())
        least = ", ".join(f"{curve.min():.2f}" for curve in shown.values())
        return State(
            {f"study-{study}": (ratios, curve) for study, curve in shown.items()},
            f"Efficiency in studies 1 to 4 at a right guess: {at_guess}. "
            f"The least in this range: {least}.",
        )

    return Demo(
        name="four-studies",
        alt="Two panels of efficiency curves that peak at a right guess. The conjugate "
        "prior peaks higher than the vague one, and falls lower for a wrong scale.",
        controls=[
            Slider("k", "Weight on the MVUE, k", park.WEIGHTS, 0.2),
            Slider("b", "Slab weight b", slab_weights, 0.2),
            Choice("n", "Units (7 or 15 failures)", list(plans), 10),
        ],
        draw=draw,
        update=update,
    )
