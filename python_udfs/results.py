"""What each function returns. The registry reads the SQL struct types from these classes.

They stand apart from the estimators so that registering costs no NumPy or SciPy import.
A field left at its default is NULL in SQL.
"""

from dataclasses import dataclass

OK = "ok"
CAUTION = "caution"
NOT_ESTIMABLE = "not_estimable"
NOTE = "note"


@dataclass(frozen=True)
class Caveat:
    """Something that a reader should know about a result. The catalogue explains its code."""

    code: str
    level: str
    detail: str


@dataclass(frozen=True, kw_only=True)
class Estimate:
    """A number of fish with its 95% interval, and whether it can be trusted."""

    estimate: float | None = None
    se: float | None = None
    ci_low: float | None = None
    ci_high: float | None = None
    status: str = NOT_ESTIMABLE
    note: str | None = None
    cv: float | None = None
    fish_handled: float | None = None
    caveats: tuple[Caveat, ...] = ()


@dataclass(frozen=True, kw_only=True)
class Petersen(Estimate):
    """Chapman's estimate, with the other two-sample forms and intervals beside it."""

    bootstrap_se: float | None = None
    inverse_normal_ci_low: float | None = None
    inverse_normal_ci_high: float | None = None
    exact_ci_low: float | None = None
    exact_ci_high: float | None = None
    lincoln_estimate: float | None = None
    lincoln_se: float | None = None
    bailey_estimate: float | None = None
    bailey_se: float | None = None


@dataclass(frozen=True, kw_only=True)
class ConsistencyTests:
    """Whether the strata of a two-sample study may be pooled."""

    mixing_chi_square: float | None = None
    mixing_df: int | None = None
    mixing_p: float | None = None
    proportions_chi_square: float | None = None
    proportions_df: int | None = None
    proportions_p: float | None = None
    pooling_ok: bool | None = None
    decision: str | None = None
    status: str = NOT_ESTIMABLE
    note: str | None = None
    caveats: tuple[Caveat, ...] = ()


@dataclass(frozen=True, kw_only=True)
class DarrochStratum:
    """The fish that passed the marking site in one stratum."""

    stratum: int
    marked: float
    recaptured: float
    estimate: float | None
    se: float | None
    capture_probability: float | None


@dataclass(frozen=True, kw_only=True)
class Darroch(Estimate):
    """The stratified two-sample estimate."""

    on_boundary: bool | None = None
    fit_chi_square: float | None = None
    fit_df: int | None = None
    fit_p: float | None = None
    strata: tuple[DarrochStratum, ...] = ()


@dataclass(frozen=True, kw_only=True)
class Pooling:
    """One way of joining adjacent strata, and the Darroch estimate it gives."""

    rank: int
    marking_strata: str
    recovery_strata: str
    marking_groups: tuple[int, ...]
    recovery_groups: tuple[int, ...]
    estimate: float | None
    se: float | None
    cv: float | None
    ci_low: float | None
    ci_high: float | None
    fit_chi_square: float | None
    fit_df: int | None
    fit_p: float | None
    delta_aic: float
    status: str
    note: str | None


@dataclass(frozen=True, kw_only=True)
class JollySeberEvent:
    """One sampling event. SQL ignores case, so n and N, m and M, r and R go by words."""

    event: int
    caught: float  # n
    recaptured: float  # m
    released: float  # R
    caught_again: float | None  # r
    missed: float | None  # z
    marked_alive: float | None  # M
    abundance: float | None  # N
    abundance_se: float | None
    survival: float | None  # phi
    survival_se: float | None
    entries: float | None  # B
    entries_se: float | None
    gross_entries: float | None  # B*
    flags: str | None


@dataclass(frozen=True, kw_only=True)
class JollySeber(Estimate):
    """The gross superpopulation of an open population."""

    undefined_share: float | None = None
    analytic_se: float | None = None
    analytic_ci_low: float | None = None
    analytic_ci_high: float | None = None
    full_estimate: float | None = None
    full_se: float | None = None
    full_ci_low: float | None = None
    full_ci_high: float | None = None
    events: tuple[JollySeberEvent, ...] = ()


@dataclass(frozen=True, kw_only=True)
class PopanEvent:
    """One sampling event; `entries` are the fish first present at it."""

    event: int
    caught: float
    abundance: float
    entries: float
    gross_entries: float


@dataclass(frozen=True, kw_only=True)
class Popan(Estimate):
    """The net superpopulation: fish that were present at one event or more."""

    gross_estimate: float | None = None
    gross_se: float | None = None
    gross_ci_low: float | None = None
    gross_ci_high: float | None = None
    survival: float | None = None
    survival_se: float | None = None
    capture_probability: float | None = None
    capture_probability_se: float | None = None
    events: tuple[PopanEvent, ...] = ()


@dataclass(frozen=True, kw_only=True)
class StreamLifeEvent:
    """One sampling event, with the fish alive at it."""

    event: int
    caught: float
    abundance: float
    capture_probability: float


@dataclass(frozen=True, kw_only=True)
class StreamLife(Estimate):
    """Every fish that entered, whether or not it was alive at an event."""

    stream_life: float | None = None  # mean days
    stream_life_se: float | None = None
    stream_life_cv: float | None = None  # among fish
    peak_day: float | None = None
    share_before: float | None = None  # died before the first event
    share_after: float | None = None  # arrived after the last
    fit_p: float | None = None
    events: tuple[StreamLifeEvent, ...] = ()


@dataclass(frozen=True, kw_only=True)
class Trip:
    """One two-day trip."""

    trip: int
    marked: float
    examined: float
    recaptured: float
    handled: float
    earlier_marks: float
    abundance: float | None
    abundance_se: float | None
    marked_alive: float | None
    survival: float | None
    entries: float | None
    gross_entries: float | None
    flags: str | None


@dataclass(frozen=True, kw_only=True)
class PetersenJollySeber(Estimate):
    """The spawners that entered a study area, from two-day trips."""

    full_estimate: float | None = None
    full_se: float | None = None
    full_ci_low: float | None = None
    full_ci_high: float | None = None
    undefined_share: float | None = None
    trips: tuple[Trip, ...] = ()


@dataclass(frozen=True, kw_only=True)
class Schnabel(Estimate):
    """A closed population, from several samples."""

    plain_estimate: float | None = None
    likelihood_ci_low: float | None = None
    likelihood_ci_high: float | None = None


@dataclass(frozen=True, kw_only=True)
class KsTest:
    """Whether two samples of lengths differ."""

    d: float | None = None
    p_value: float | None = None
    n_a: float | None = None
    n_b: float | None = None
    split_length: float | None = None
    differ: bool | None = None
    status: str = NOT_ESTIMABLE
    note: str | None = None
    caveats: tuple[Caveat, ...] = ()


@dataclass(frozen=True, kw_only=True)
class Ricker:
    """A stock-recruit curve and its reference points."""

    broods: int | None = None
    alpha: float | None = None
    beta: float | None = None
    sigma: float | None = None
    contrast: float | None = None
    s_msy: float | None = None
    s_msy_se: float | None = None
    s_msy_ci_low: float | None = None
    s_msy_ci_high: float | None = None
    u_msy: float | None = None
    msy: float | None = None
    s_max: float | None = None
    s_eq: float | None = None
    status: str = NOT_ESTIMABLE
    note: str | None = None
    caveats: tuple[Caveat, ...] = ()


@dataclass(frozen=True, kw_only=True)
class ProfilePoint:
    """What one number of spawners may yield. Each 90, 80 or 70 is a percentage of the maximum."""

    spawners: float
    optimal_yield_90: float
    optimal_yield_80: float
    optimal_yield_70: float
    overfishing_90: float
    overfishing_80: float
    overfishing_70: float
    expected_yield: float | None
    yield_ci_low: float | None
    yield_ci_high: float | None


@dataclass(frozen=True, kw_only=True)
class SpawnerRecruit:
    """A Bayesian Ricker curve: posterior medians with 95% credible intervals, and its profile."""

    s_msy: float | None = None
    ci_low: float | None = None
    ci_high: float | None = None
    status: str = NOT_ESTIMABLE
    note: str | None = None
    broods: int | None = None
    contrast: float | None = None
    u_msy: float | None = None
    u_msy_ci_low: float | None = None
    u_msy_ci_high: float | None = None
    msy: float | None = None
    msy_ci_low: float | None = None
    msy_ci_high: float | None = None
    s_max: float | None = None
    s_max_ci_low: float | None = None
    s_max_ci_high: float | None = None
    s_eq: float | None = None
    s_eq_ci_low: float | None = None
    s_eq_ci_high: float | None = None
    ln_alpha: float | None = None
    ln_alpha_ci_low: float | None = None
    ln_alpha_ci_high: float | None = None
    beta: float | None = None
    beta_ci_low: float | None = None
    beta_ci_high: float | None = None
    phi: float | None = None
    phi_ci_low: float | None = None
    phi_ci_high: float | None = None
    sigma: float | None = None
    sigma_ci_low: float | None = None
    sigma_ci_high: float | None = None
    profile: tuple[ProfilePoint, ...] = ()
    caveats: tuple[Caveat, ...] = ()
