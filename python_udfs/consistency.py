"""The two tests of whether a stratified study may be pooled into one Petersen estimate.

Arnason et al. (1996), as given in Bednarski (2010). See docs/methods/darroch.md.
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import chdtrc

from python_udfs.inputs import SLACK, Array, Numbers
from python_udfs.results import ConsistencyTests
from python_udfs.strata import Matrix, read_strata
from python_udfs.verdict import SIGNIFICANCE, caution, refusing_as, verdict

SMALLEST_EXPECTED = 5


@dataclass(frozen=True)
class _Test:
    name: str
    chi_square: float | None = None
    df: int | None = None
    p: float | None = None
    sparse: bool = False

    @property
    def fails(self) -> bool:
        return self.p is not None and self.p <= SIGNIFICANCE

    def __str__(self) -> str:
        if self.p is None:
            return f"{self.name} cannot be tested with one stratum"
        p = "p < 0.001" if self.p < 0.001 else f"p = {self.p:.3f}"
        return f"the test of {self.name} {'fails' if self.fails else 'passes'} ({p})"


@refusing_as(ConsistencyTests)
def consistency_tests(marked: Numbers, recoveries: Matrix, examined: Numbers) -> ConsistencyTests:
    """Complete mixing and equal proportions, and the rule: pool unless both fail."""
    table = read_strata(marked, recoveries, examined).sampled()
    mixing = _same_share("complete mixing", table.recaptured, table.marked)
    proportions = _same_share("equal proportions", table.marks_seen, table.examined)
    pooling_ok = not (mixing.fails and proportions.fails)
    cautions = [
        caution(
            "weak_test",
            f"The test of {test.name} is rough: some strata expect fewer than "
            f"{SMALLEST_EXPECTED} fish.",
        )
        for test in (mixing, proportions)
        if test.sparse
    ]
    if any(t.fails for t in (mixing, proportions)) and None in (mixing.p, proportions.p):
        words = "The only test that can be made fails, so pooling rests on an assumption."
        cautions.append(caution("pooling_untested", words))
    outcome = (
        "the strata are pooled and the Petersen estimate is used"
        if pooling_ok
        else "the pooled Petersen estimate may be biased and a stratified estimate is preferred"
    )
    decision = f"{mixing} and {proportions}, so {outcome}."
    return ConsistencyTests(
        mixing_chi_square=mixing.chi_square,
        mixing_df=mixing.df,
        mixing_p=mixing.p,
        proportions_chi_square=proportions.chi_square,
        proportions_df=proportions.df,
        proportions_p=proportions.p,
        pooling_ok=pooling_ok,
        decision=decision[0].upper() + decision[1:],
        **verdict(cautions),
    )


def _same_share(name: str, part: Array, whole: Array) -> _Test:
    """Pearson's chi-square on a two-row table, with no continuity correction."""
    if len(whole) < 2:
        return _Test(name)
    share, df = part.sum() / whole.sum(), len(whole) - 1
    chi_square = 0.0
    if whole.sum() - part.sum() > SLACK:
        chi_square = float(np.sum((part - share * whole) ** 2 / (whole * share * (1 - share))))
    sparse = bool(whole.min() * min(share, 1 - share) < SMALLEST_EXPECTED)
    return _Test(name, chi_square, df, float(chdtrc(df, chi_square)), sparse)
