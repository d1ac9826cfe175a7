import csv
import tracemalloc
from collections import Counter

import numpy as np
import pytest
from pytest import approx

from python_udfs.histories import Tally
from python_udfs.jolly_seber import event_table, jolly_seber

FSA_NAMES = {
    "n": "caught",
    "m": "recaptured",
    "R": "released",
    "r": "caught_again",
    "z": "missed",
    "M": "marked_alive",
    "N": "abundance",
    "N.se": "abundance_se",
    "phi": "survival",
    "phi.se": "survival_se",
    "B": "entries",
    "B.se": "entries_se",
}


@pytest.mark.parametrize(
    ("stream", "estimate", "low", "high", "cv"),
    [
        ("inlet", 7411.47, 5690, 12080, 0.226),
        ("threemile", 7407.18, 6010, 10260, 0.149),
        ("halfmile", 687.28, 166, 1865, 0.68),  # the lower limit is the fish handled
    ],
)
def test_klawock_2008(klawock, stream, estimate, low, high, cv):
    result = jolly_seber(*klawock[stream], replicates=100_000)
    assert result.estimate == approx(estimate, abs=0.005)
    assert (result.ci_low, result.ci_high) == approx((low, high), rel=0.01)
    assert result.cv == approx(cv, rel=0.02)
    assert sum(event.gross_entries or 0 for event in result.events) == approx(result.estimate)


def test_klawock_streams_sum_to_the_recomputed_total(klawock):
    total = sum(jolly_seber(*stream, replicates=10).estimate for stream in klawock.values())
    assert total == approx(15505.9, abs=0.05)


def test_halfmile_is_flagged_and_not_clipped(klawock):
    result = jolly_seber(*klawock["halfmile"])
    assert result.status == "caution"
    assert result.undefined_share == approx(0.15, abs=0.015)
    third = result.events[2]
    assert third.survival > 1 and third.entries < 0
    assert third.flags == "few recaptures; few caught again; survival above 1; negative entries"


def test_the_full_estimate_counts_every_fish_of_the_first_event(klawock):
    # Inlet Creek: n1 = 166, n2 = 218, and by hand M2 = 58.75 and N2 = 2,573.25.
    phi, first = 58.75 / 166, 166 * 2573.25 / 218
    entered = (2573.25 - phi * first) * np.log(phi) / (phi - 1)
    result = jolly_seber(*klawock["inlet"], replicates=100)
    later = sum(event.gross_entries for event in result.events[1:3])
    assert result.full_estimate == approx(first + entered + later)


def from_method_b(case):
    last_seen = np.nan_to_num(np.array(case["method_b_top_last_seen_by_caught"], dtype=float))
    missed = [last_seen[:i, i + 1 :].sum() for i in range(len(last_seen))]
    bottom = case["method_b_bottom"]
    columns = bottom["n"], bottom["m"], bottom["R"], last_seen.sum(axis=1), missed
    return event_table(Tally(*np.array(columns, dtype=float)), list(range(1, len(missed) + 1)))


def test_agrees_with_fsa(oracle):
    for name, case in oracle("jolly_seber").items():
        fish = case.get("histories") or case.get("histories_2_means_caught_not_released")
        events = jolly_seber([*fish], [*fish.values()]).events if fish else from_method_b(case)
        for symbol, expected in case["expected"].items():
            found = [getattr(event, FSA_NAMES[symbol]) for event in events]
            if symbol == "R":
                found[-1] = 0  # FSA zeroes the last release, which no formula uses
            assert found == approx(expected), (name, symbol)


def test_salmon_lake_coho_are_too_thin_to_be_ok(shared):
    path = shared / "field" / "salmon_lake_coho_histories_2016.csv"
    with path.open(encoding="utf-8-sig") as file:
        fish = Counter(row["Capture history"] for row in csv.DictReader(file))
    result = jolly_seber([*fish], [*fish.values()], replicates=1000)
    assert result.status != "ok"
    assert sum(event.caught for event in result.events) == 465


def test_a_negative_count_is_fish_not_released(klawock):
    histories, counts = klawock["inlet"]
    as_mark = jolly_seber([*histories, "01100"], [*counts, -9])
    assert as_mark == jolly_seber([*histories, "01200"], [*counts, 9])
    assert as_mark.events[2].caught - as_mark.events[2].released == 9


def test_order_and_tallying_do_not_matter(klawock):
    histories, counts = klawock["halfmile"]
    fish = np.random.default_rng(0).permutation(np.repeat(histories, counts)).tolist()
    assert jolly_seber(fish, [1] * len(fish)) == jolly_seber(histories, counts)


def test_an_event_with_no_fish_is_passed_over(klawock):
    histories, counts = klawock["inlet"]
    result = jolly_seber([f"{h[:2]}0{h[2:]}" for h in histories], counts)
    assert result.estimate == approx(7411.47, abs=0.005)
    assert [event.event for event in result.events] == [1, 2, 4, 5, 6]
    assert "No fish were caught at event 3" in result.note


def test_memory_grows_only_by_the_estimates_kept(klawock):
    peaks = []
    for replicates in (20_000, 100_000):
        tracemalloc.start()
        jolly_seber(*klawock["inlet"], replicates=replicates)
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[1] < 1.5 * peaks[0]


@pytest.mark.parametrize(
    ("histories", "words"),
    [
        (["100", "010", "001"], "No marked fish were recaptured"),
        (["10", "11", "01"], "three or more events"),
        (["1000", "0110", "0011"], "at or before event 1"),
        (["110", "11", "011"], "leading zeros"),
        (["110", "1x0", "011"], "other than 0, 1 or 2"),
        (["110", "210", "011"], "after it was removed"),
        (["110", None, "011"], "blank"),
    ],
)
def test_says_why_there_is_no_estimate(histories, words):
    result = jolly_seber(histories, [20, 20, 20])
    assert (result.status, result.estimate) == ("not_estimable", None)
    assert words in result.note
