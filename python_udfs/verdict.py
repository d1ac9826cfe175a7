"""The rules that every estimate obeys: a status, a note, and nothing below the fish handled."""

import dataclasses
import functools
import math
from collections.abc import Callable, Iterable, Sequence
from typing import ParamSpec, TypeVar

import numpy as np

from python_udfs.inputs import SLACK, NotEstimable
from python_udfs.results import CAUTION, OK, Estimate

Z95 = 1.959963984540054
SIGNIFICANCE = 0.05
# From seven recaptures, Chapman's bias is negligible and the intervals hold in simulation.
FEWEST_RECAPTURES = 7
# A stratum or event needs more than this many (Seber 1982, p. 204).
FEW_MARKS = 10
LARGEST_CV = 0.5

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")
AnEstimate = TypeVar("AnEstimate", bound=Estimate)


def refusing_as(
    empty: Callable[..., Result],
) -> Callable[[Callable[Arguments, Result]], Callable[Arguments, Result]]:
    """Make a function return `empty(note=...)` where it raises NotEstimable.

    NumPy's warnings are off inside it: thin data divide by zero, and `figure` sees to that.
    """

    def decorate(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
        @functools.wraps(function)
        def guarded(*args: Arguments.args, **kwargs: Arguments.kwargs) -> Result:
            try:
                with np.errstate(all="ignore"):
                    return function(*args, **kwargs)
            except NotEstimable as reason:
                return empty(note=str(reason))

        return guarded

    return decorate


def conclude(
    result: AnEstimate, cautions: Sequence[str] = (), remarks: Sequence[str] = ()
) -> AnEstimate:
    """Fill in status, note and CV. Any caution lowers the status; a remark only joins the note."""
    estimate, se, low, high = map(
        figure, (result.estimate, result.se, result.ci_low, result.ci_high)
    )
    if estimate is None or se is None or low is None or high is None or estimate <= 0:
        raise NotEstimable("There are too few recaptures to give an estimate and its precision.")
    handled = result.fish_handled or 0.0
    cautions = list(cautions)
    if estimate < handled - SLACK:
        cautions.append(
            f"The formula gives {estimate:,.0f} fish, fewer than the {handled:,.0f} handled, so "
            "the number handled is given instead: it is a minimum."
        )
    estimate = max(estimate, handled)
    if se < SLACK * estimate and not cautions:
        cautions.append("The data leave no room for chance, so the SE overstates the precision.")
    if se > LARGEST_CV * estimate:
        cautions.append(f"With a CV of {se / estimate:.0%} the estimate says little.")
    low, high = limits(estimate, low, high, handled)
    return dataclasses.replace(
        result,
        estimate=estimate,
        se=se,
        cv=se / estimate,
        ci_low=low,
        ci_high=high,
        status=CAUTION if cautions else OK,
        note=" ".join([*cautions, *remarks]) or None,
    )


def figure(value: float | None) -> float | None:
    """A plain float, or None in place of NaN and infinity."""
    return float(value) if value is not None and math.isfinite(value) else None


def limits(
    estimate: float, low: float, high: float, handled: float
) -> tuple[float | None, float | None]:
    """An interval that holds its estimate and does not go below the fish handled."""
    return figure(max(min(low, estimate), handled)), figure(max(high, estimate, handled))


def log_interval(estimate: float, se: float, handled: float) -> tuple[float, float]:
    """A 95% interval that takes the number of fish never seen to be log-normal."""
    unseen = estimate - handled
    if unseen < 1:
        return handled, max(estimate, handled) + Z95 * se
    factor = float(np.exp(Z95 * np.sqrt(np.log1p(np.square(se / unseen)))))
    return handled + unseen / factor, handled + unseen * factor


def few_recaptures(recaptured: float) -> list[str]:
    """The caution for a closed-population estimate that rests on a handful of marks."""
    if recaptured >= FEWEST_RECAPTURES:
        return []
    return [
        f"Recaptures number only {recaptured:.3g}; with fewer than {FEWEST_RECAPTURES} the "
        "estimate may be badly biased."
    ]


def naming(singular: str, plural: str, numbers: Iterable[int]) -> str:
    """'event 2', or 'events 2, 3 and 5'."""
    *others, last = (str(number) for number in numbers)
    return f"{plural} {', '.join(others)} and {last}" if others else f"{singular} {last}"
