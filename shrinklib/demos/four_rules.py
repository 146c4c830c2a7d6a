"""Demos for chapter 5, on four shrinkage rules and the location-scale posterior."""

from functools import cache

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

import shrinklib as sl

from .. import book
from .._checks import Array, Numbers
from . import Demo, Mark, Slider, State

__all__ = ["posterior", "responses", "tuning"]

_RULES = ("Thompson", "Mehta–Srinivasan", "Pandey", "Lemmer")
_UNITS, _FAILURES, _GUESS = 30, 10, 7.0
_BATTERIES = [80.6, 80.8, 81.1, 81.5, 81.8, 82.3, 82.7, 83.2, 83.7, 84.2]
_RATIOS = 2 ** np.linspace(-2, 2, 41)


def _constants(a: float, b: float) -> list[Slider]:
    return [
        Slider("k", "k (Lemmer, Pandey)", [0.05, 0.25, 0.5, 0.75, 0.9], start=0.5),
        Slider("a", "a (Mehta–Srinivasan)", [0.1, 0.5, 0.75, 1], start=a),
        Slider("b", "b (Mehta–Srinivasan)", [0.03, 0.1, 0.3, 1, 3, 40, 500], start=b),
    ]


def _settings(k: float, a: float, b: float) -> dict[str, tuple[float, ...]]:
    """Only the constants that each rule uses, so that cached curves are shared."""
    return dict(zip(_RULES, [(), (a, b), (k,), (k,)], strict=True))


def _shrink_scale(rule: str, constants: tuple[float, ...], mvue: Numbers) -> Numbers:
    variance = mvue**2 / (_FAILURES - 1)
    if rule == "Thompson":
        return sl.thompson(mvue, _GUESS, variance)
    if rule == "Mehta–Srinivasan":
        return sl.mehta_srinivasan(
            mvue, _GUESS, variance, a=constants[0], b=constants[1]
        )
    if rule == "Pandey":
        return sl.pandey(mvue, _GUESS, variance, k=constants[0])
    return sl.lemmer(mvue, _GUESS, k=constants[0])


def _rule_lines(axes: Axes) -> dict[str, Mark]:
    return {
        rule: axes.plot([], [], **style, label=rule)[0]
        for rule, style in zip(_RULES, book.SERIES, strict=False)
    }


def responses() -> Demo:
    """What each rule reports for the scale, against what the data say."""
    mvues = np.unique(np.r_[np.linspace(0.05, 20, 200), np.linspace(6, 8, 81)])

    def draw(figure: Figure) -> dict[str, Mark]:
        figure.set_size_inches(book.WIDTH, 4.4)
        axes = figure.subplots()
        axes.set(xlim=(0, 20), ylim=(0, 20), ylabel="Shrunken estimate (hours)")
        axes.set(xticks=range(0, 21, 5), yticks=range(0, 21, 5))
        axes.set_xlabel(r"MVUE of the scale, $\hat\theta_2$ (hours)")
        marks = _rule_lines(axes)
        axes.plot([0, 20], [0, 20], **book.BASELINE, label="No shrinkage", zorder=1)
        axes.axhline(_GUESS, **book.GUESS, label="Guess", zorder=1)
        book.legend(figure, ncols=3)
        return marks

    def update(k: float, a: float, b: float) -> State:
        settings = _settings(k, a, b).items()
        at_ten = ", ".join(f"{r} {_shrink_scale(r, c, 10.0):.1f}" for r, c in settings)
        return State(
            {rule: (mvues, _shrink_scale(rule, c, mvues)) for rule, c in settings},
            f"If the data say 10 hours, the rules report: {at_ten}.",
        )

    return Demo(
        name="responses",
        alt="Four curves of shrunken estimate against MVUE. Lemmer's is a straight "
        "line through the guess; the others stay nearer the diagonal.",
        controls=_constants(a=1, b=1),
        draw=draw,
        update=update,
    )


def posterior() -> Demo:
    """The batteries' posterior for the location and the scale, as the prior changes."""
    test = sl.LifeTest.from_failures(_BATTERIES, n=_UNITS)
    fit = sl.fit_two_parameter(test)
    scales = np.linspace(0.5, 40, 240)

    def draw(figure: Figure) -> dict[str, Mark]:
        figure.set_size_inches(book.WIDTH, 4.8)
        top, bottom = figure.subplots(2)
        top.set(xlim=(77, 81), xticks=range(77, 82), xlabel=r"Location $\mu$ (hours)")
        bottom.set(xlim=(0, 40), xlabel=r"Scale $\theta$ (hours)")
        marks: dict[str, Mark] = {}
        panels = {"location": (top, fit.location), "scale": (bottom, fit.scale)}
        for name, (axes, mvue) in panels.items():
            axes.set(ylim=(0, 1.1), yticks=[0, 0.5, 1], ylabel="Density ÷ peak")
            marks[name] = axes.plot([], [], **book.SERIES[0], label="Posterior")[0]
            marks[f"mean-{name}"] = axes.plot(
                [], [], **book.SERIES[1], label="Bayes estimate"
            )[0]
            axes.axvline(mvue, **book.BASELINE, label="MVUE")
        book.legend(figure, ncols=3)
        return marks

    def update(alpha: int, mean: int, delta: float) -> State:
        beta = mean * (alpha - 1)
        bayes = sl.LocationScalePrior(c=alpha + 1, d=beta, m=delta).posterior(test)
        latest, shape = min(delta, test.first), test.r + alpha
        least = test.total_time + beta - test.n * latest

        locations = np.linspace(77, latest, 120)
        of_location = (1 + test.n * (latest - locations) / least) ** -shape
        of_scale = scales**-shape * np.exp(-least / scales)
        of_scale *= -np.expm1(-test.n * latest / scales)
        return State(
            {
                "location": (np.r_[locations, latest, 81], np.r_[of_location, 0, 0]),
                "scale": (scales, of_scale / of_scale.max()),
                "mean-location": (bayes.location, [0, 1.1]),
                "mean-scale": (bayes.scale, [0, 1.1]),
            },
            f"With β = {beta}, the Bayes estimates are {bayes.location:.2f} h for the "
            f"location, {bayes.scale:.2f} h for the scale and "
            f"{bayes.reliability(85):.3f} for R(85).",
        )

    return Demo(
        name="posterior",
        alt="Above, the location's posterior rises to a cliff at the first failure or "
        "at the prior's limit. Below, the scale's posterior is a right-skewed hump.",
        controls=[
            Slider("alpha", "Prior strength α", [2, 3, 5, 10, 20, 40], start=2),
            Slider("mean", "Prior mean of the scale", [2, 4, 7, 10, 15], 2, "{} h"),
            Slider("delta", "Upper limit δ", [78, 79, 80, 80.5, 81, 82], 82, "{} h"),
        ],
        draw=draw,
        update=update,
    )


@cache
def _relative_mse(rule: str, constants: tuple[float, ...]) -> Array:
    def estimator(test: sl.LifeTest) -> Numbers:
        return _shrink_scale(rule, constants, test.time_after_first / (test.r - 1))

    scales = _GUESS / _RATIOS
    risk = sl.risk(
        estimator, scales, n=_UNITS, r=_FAILURES, scale=scales, tolerance=1e-4
    )
    return risk.mse / scales**2 * (_FAILURES - 1)


def tuning() -> Demo:
    """The four rules' exact risk curves for the scale, as the constants change."""

    def draw(figure: Figure) -> dict[str, Mark]:
        figure.set_size_inches(book.WIDTH, 4.2)
        axes = figure.subplots()
        book.log_axis(axes, "x", [0.25, 0.5, 1, 2, 4])
        axes.set(ylim=(0, 3), ylabel="MSE ÷ MSE of the MVUE")
        axes.set_xlabel(r"Guess ratio $\rho = \theta_0/\theta$")
        marks = _rule_lines(axes)
        axes.axhline(1, **book.BASELINE, label="MVUE", zorder=1)
        book.legend(figure, ncols=3)
        return marks

    def update(k: float, a: float, b: float) -> State:
        curves = {r: _relative_mse(r, c) for r, c in _settings(k, a, b).items()}
        scores = "; ".join(
            f"{rule} {curve[_RATIOS.size // 2]:.2f} and {curve.max():.2f}"
            for rule, curve in curves.items()
        )
        return State(
            {rule: (_RATIOS, curve) for rule, curve in curves.items()},
            f"Relative MSE at a perfect guess, and at the worst ratio from 1/4 to 4: "
            f"{scores}.",
        )

    return Demo(
        name="tuning",
        alt="Four risk curves. Lemmer's dips lowest at a perfect guess and climbs off "
        "the chart; Thompson's dips and has a low hump; Pandey's is nearly flat.",
        controls=_constants(a=0.1, b=40),
        draw=draw,
        update=update,
    )
