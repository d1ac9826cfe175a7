"""What every estimate obeys: caveats give its status, and it is no less than the fish handled."""

import dataclasses
import functools
import math
from collections.abc import Callable, Iterable, Sequence
from typing import Any, ParamSpec, TypeVar

import numpy as np

from python_udfs.inputs import SLACK, NotEstimable
from python_udfs.results import CAUTION, NOT_ESTIMABLE, NOTE, OK, Caveat, Estimate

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


def caution(code: str, detail: str) -> Caveat:
    """A doubt that could move the figure."""
    return Caveat(code, CAUTION, detail)


def remark(code: str, detail: str) -> Caveat:
    """Something worth knowing that leaves the figure sound."""
    return Caveat(code, NOTE, detail)


def verdict(caveats: Iterable[Caveat]) -> dict[str, Any]:
    """The status, note and caveats of a result, with the gravest first."""
    ordered = sorted(caveats, key=lambda one: (NOT_ESTIMABLE, CAUTION, NOTE).index(one.level))
    return {
        "status": ordered[0].level if ordered and ordered[0].level != NOTE else OK,
        "note": " ".join(one.detail for one in ordered) or None,
        "caveats": tuple(ordered),
    }


def refusal(reason: NotEstimable) -> dict[str, Any]:
    """The verdict on data that give no estimate."""
    return verdict([Caveat("no_estimate", NOT_ESTIMABLE, str(reason))])


def refusing_as(
    empty: Callable[..., Result],
) -> Callable[[Callable[Arguments, Result]], Callable[Arguments, Result]]:
    """Make a function return an `empty` result, with the reason, where it raises NotEstimable.

    NumPy's warnings are off inside it: thin data divide by zero, and `figure` sees to that.
    """

    def decorate(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
        @functools.wraps(function)
        def guarded(*args: Arguments.args, **kwargs: Arguments.kwargs) -> Result:
            try:
                with np.errstate(all="ignore"):
                    return function(*args, **kwargs)
            except NotEstimable as reason:
                return empty(**refusal(reason))

        return guarded

    return decorate


def conclude(result: AnEstimate, caveats: Sequence[Caveat] = ()) -> AnEstimate:
    """Fill in the CV and the verdict, with the caveats that any estimate may have."""
    estimate, se, low, high = map(
        figure, (result.estimate, result.se, result.ci_low, result.ci_high)
    )
    if estimate is None or se is None or low is None or high is None or estimate <= 0:
        raise NotEstimable("There are too few recaptures to give an estimate and its precision.")
    handled = result.fish_handled or 0.0
    caveats = list(caveats)
    if estimate < handled - SLACK:
        words = (
            f"The formula gives {estimate:,.0f} fish, fewer than the {handled:,.0f} handled, so "
            "the number handled is given instead: it is a minimum."
        )
        caveats.append(caution("below_fish_handled", words))
    estimate = max(estimate, handled)
    if se < SLACK * estimate and all(one.level == NOTE for one in caveats):
        words = "The data leave no room for chance, so the SE overstates the precision."
        caveats.append(caution("fit_on_boundary", words))
    if se > LARGEST_CV * estimate:
        words = f"With a CV of {se / estimate:.0%} the estimate says little."
        caveats.append(caution("imprecise", words))
    low, high = limits(estimate, low, high, handled)
    return dataclasses.replace(
        result,
        estimate=estimate,
        se=se,
        cv=se / estimate,
        ci_low=low,
        ci_high=high,
        **verdict(caveats),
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


def few_recaptures(recaptured: float) -> list[Caveat]:
    """The caution for a closed-population estimate that rests on a handful of marks."""
    if recaptured >= FEWEST_RECAPTURES:
        return []
    words = (
        f"Recaptures number only {recaptured:.3g}; with fewer than {FEWEST_RECAPTURES} the "
        "estimate may be badly biased."
    )
    return [caution("few_recaptures", words)]


def listing(items: Iterable[object]) -> str:
    """'2', or '2, 3 and 5'."""
    *others, last = map(str, items)
    return f"{', '.join(others)} and {last}" if others else last


def naming(singular: str, plural: str, numbers: Iterable[int]) -> str:
    """'event 2', or 'events 2, 3 and 5'."""
    numbers = list(numbers)
    return f"{plural if len(numbers) > 1 else singular} {listing(numbers)}"
