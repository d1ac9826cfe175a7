import itertools
from collections import Counter

import numpy as np
import pytest
from pytest import approx
from scipy.special import gammaincc

from python_udfs.histories import read_histories
from python_udfs.stream_life import stream_life
from python_udfs.stream_life_likelihood import Model
from tests.python_udfs.spawning import DAYS, FISH, codes, study, tallied
from warehouse.simulate import grounds

CAPTURE = [0.3, 0.2, 0.4, 0.25, 0.3]
UNEVEN = [0, 5, 14, 20, 30]
ARRIVAL = np.arange(-40, 70, 0.02) + 0.01


def bell(fish, peak, sd):
    return fish * 0.02 * np.exp(-(((ARRIVAL - peak) / sd) ** 2) / 2) / (sd * np.sqrt(2 * np.pi))


def surviving(day, life=12, cv=0.4):
    return gammaincc(cv**-2, np.maximum(day - ARRIVAL, 0) / (life * cv**2))


def every_history(arrivals, lost):
    """The fish expected with each history, by following every stay and every fate in it."""
    fish = Counter()
    before, after = [-np.inf, *UNEVEN], [*UNEVEN[1:], np.inf]
    for first, last in itertools.combinations_with_replacement(range(5), 2):
        came = (before[first] < ARRIVAL) & (UNEVEN[first] >= ARRIVAL)
        stay = (arrivals * came) @ (surviving(UNEVEN[last]) - surviving(after[last]))
        for fates in itertools.product("012", repeat=last - first + 1):
            chances = [
                {"0": 1 - p, "1": p * (1 - lost), "2": p * lost}[fate]
                for fate, p in zip(fates, CAPTURE[first:], strict=False)
            ]
            seen, removed, _ = "".join(fates).partition("2")
            fish[("0" * first + seen + removed).ljust(5, "0")] += stay * np.prod(chances)
    return [*fish], [*fish.values()]


@pytest.mark.parametrize("lost", [0, 0.2])
def test_the_expected_counts_are_those_of_following_every_fish(lost):
    model = Model(read_histories(*every_history(bell(5000, 12, 9), lost)), np.array(UNEVEN) / 30)
    bend, peak = 0.5 / (9 / 30) ** 2, 12 / 30 - 0.5
    level = np.log(5000 / (9 / 30 * np.sqrt(2 * np.pi))) - bend * peak**2
    odds = [np.log(p / (1 - p)) for p in CAPTURE]
    truth = [np.log(12 / 30), np.log(3), 0, level, 2 * bend * peak, bend, *[0] * 5, *odds]
    assert model.expected(np.array([truth]))[0] == approx(model.observed, rel=1e-3, abs=1e-3)


@pytest.mark.parametrize("lost", [0, 0.2])
def test_recovers_the_truth_from_expected_histories(lost):
    arrivals = bell(1e7, 12, 9)
    result = stream_life(*every_history(arrivals, lost), np.add(UNEVEN, 240.5))
    assert result.estimate == approx(1e7, rel=0.003)
    assert (result.stream_life, result.stream_life_cv) == approx((12, 0.4), rel=0.01)
    assert result.peak_day == approx(252.5, abs=0.3)
    assert result.share_before == approx(arrivals @ (1 - surviving(0)) / 1e7, abs=0.002)
    assert result.share_after == approx(arrivals[ARRIVAL > 30].sum() / 1e7, abs=0.002)
    assert [event.capture_probability for event in result.events] == approx(CAPTURE, rel=0.02)
    for event, chance in zip(result.events, CAPTURE, strict=True):
        assert event.abundance == approx(event.caught / chance, rel=0.02)


@pytest.mark.parametrize("life_cv", [0.3, 0.5, 1])
def test_sound_seasons_are_ok_and_hold_the_truth(life_cv):
    results = [stream_life(*study(seed, life_cv=life_cv), DAYS) for seed in range(20)]
    assert sum(result.status == "ok" for result in results) >= 18
    assert sum(result.ci_low < FISH < result.ci_high for result in results) >= 17
    assert np.mean([result.estimate for result in results]) == approx(FISH, rel=0.05)
    assert np.mean([result.stream_life for result in results]) == approx(16, rel=0.1)


def test_the_se_is_about_the_spread_among_seasons():
    results = [stream_life(*study(seed), DAYS) for seed in range(30)]
    spread = np.std([result.estimate for result in results])
    assert np.mean([result.se for result in results]) == approx(spread, rel=0.35)


@pytest.mark.parametrize(
    ("code", "design"),
    [
        ("still_arriving", {"entry_ends": 56}),
        ("sampling_began_late", {"early_share": 0.7, "life_cv": 1}),
        ("few_recaptures", {"effort": 0.22}),
        ("fit_untested", {"days": np.array([6, 16, 26])}),
        ("stream_life_uncertain", {"days": np.arange(10, 20, 2)}),
    ],
)
def test_a_weak_design_is_a_caution(code, design):
    assert code in codes(stream_life(*study(1, **design), design.get("days", DAYS)))


def test_fish_that_shun_the_net_after_capture_fail_the_fit_test():
    rng = np.random.default_rng(1)
    caught = grounds.open_captures(rng, grounds.spawners(rng, FISH), 1.5) > 0
    caught[:, 1:] &= ~caught[:, :-1] | (rng.random((FISH, 5)) < 0.2)
    assert "poor_fit" in codes(stream_life(*tallied(caught), DAYS))


def test_sixty_events():
    days = np.arange(60) * 0.7
    result = stream_life(*study(1, effort=0.15, days=days), days)
    assert result.estimate == approx(FISH, rel=0.1)


def test_order_and_the_way_of_writing_losses_do_not_matter():
    histories, counts = study(2)
    assert any("2" in history for history in histories)
    signed = [-n if "2" in history else n for history, n in zip(histories, counts, strict=True)]
    plain = [history.replace("2", "1") for history in histories]
    assert stream_life(plain[::-1], signed[::-1], DAYS) == stream_life(histories, counts, DAYS)


def test_an_event_with_no_catch_is_passed_over():
    histories, counts = study(2)
    result = stream_life([f"{h[:2]}0{h[2:]}" for h in histories], counts, [0, 7, 9, *DAYS[2:]])
    assert result.estimate == stream_life(histories, counts, DAYS).estimate
    assert [event.event for event in result.events] == [1, 2, 4, 5, 6, 7]
    assert codes(result, "note") == {"event_passed_over"}


@pytest.mark.parametrize(
    ("days", "words"),
    [
        (None, "5 events and 0 dates"),
        ([0, 7, 14], "5 events and 3 dates"),
        ([0, None, 14, 21, float("inf")], "none for events 2 and 5"),
        ([0, 7, 7, 21, 28], "event 3 is not after event 2"),
    ],
)
def test_the_events_need_dates(klawock, days, words):
    result = stream_life(*klawock["inlet"], days)
    assert (result.status, result.estimate) == ("not_estimable", None)
    assert result.note.startswith("The events need dates") and words in result.note


def test_from_sql(sql):
    result = sql("stream_life(?, ?, [0, 7, 14, 21, 28, 35])", *study(2))
    assert result["ci_low"] < FISH < result["ci_high"]
    assert len(result["events"]) == 6
