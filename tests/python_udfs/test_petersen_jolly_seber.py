from math import log

import pytest
from pytest import approx

from python_udfs.petersen_jolly_seber import petersen_jolly_seber

# Conitz and Burril (2008), Tables 1 to 4.
KANALKU = [180, 132, 204, 103], [161, 180, 141, 120], [50, 65, 57, 37], [0, 112, 154, 49]
SITKOH = (
    [108, 329, 467, 442, 376, 206],
    [115, 316, 383, 675, 421, 205],
    [71, 207, 268, 287, 221, 182],
    [0, 67, 165, 57, 55, 5],
)
KANALKU_SHARES = [336 / 450, 364 / 366, 212 / 254, 166 / 180]
SITKOH_SHARES = [212 / 407, 303 / 886, 452 / 1043, 575 / 1343, None, 0.82]


@pytest.mark.parametrize(
    ("trips", "shares", "estimate", "interval", "cv", "share", "lake"),
    [
        (KANALKU, KANALKU_SHARES, 1096.05, (1011, 1196), 0.043, 0.8553, 1281),
        (SITKOH, SITKOH_SHARES, 6511.81, (6190, 6950), 0.030, 0.4539, 14346),
    ],
)
def test_2006(trips, shares, estimate, interval, cv, share, lake):
    result = petersen_jolly_seber(*trips, replicates=50_000)
    assert result.estimate == approx(estimate, abs=0.005)
    assert (result.ci_low, result.ci_high) == approx(interval, rel=0.003)
    assert result.cv == approx(cv, abs=0.001)
    surveyed = [(t.abundance, s) for t, s in zip(result.trips, shares, strict=True) if s]
    weighted = sum(n * s for n, s in surveyed) / sum(n for n, _ in surveyed)
    assert weighted == approx(share, abs=5e-5)
    assert result.estimate / weighted == approx(lake, abs=1)
    assert result.full_se > result.se
    assert "the full estimate is" in result.note


def test_kanalku_is_663_without_the_last_interval():
    trips = petersen_jolly_seber(*KANALKU).trips
    assert [trip.handled for trip in trips] == [291, 247, 288, 186]
    assert trips[0].gross_entries + trips[1].gross_entries == approx(663, abs=0.5)


def test_the_full_estimate_starts_from_the_first_trips_abundance():
    result = petersen_jolly_seber(*KANALKU)
    first, second = 181 * 162 / 51 - 1, 133 * 181 / 66 - 1
    phi = 112 * second / 247 / 291
    entered = (second - phi * first) * log(phi) / (phi - 1)
    later = sum(trip.gross_entries for trip in result.trips[1:3])
    assert result.full_estimate == approx(first + entered + later)
    assert "arrived before the first trip" in result.note
    assert result.full_ci_low < result.full_estimate < result.full_ci_high


def test_sitkohs_printed_estimate_follows_from_two_marks_on_the_last_trip():
    result = petersen_jolly_seber(*SITKOH[:3], [0, 67, 165, 57, 55, 2])
    assert round(result.estimate, -2) == 6700
    assert "on trip 6" in result.note


def test_handled_overrides_a_trips_distinct_fish():
    plain = petersen_jolly_seber(*KANALKU)
    pooled = petersen_jolly_seber(*KANALKU, handled=[320, None, None, None])
    assert pooled.trips[0].survival == approx(plain.trips[0].survival * 291 / 320)
    assert pooled.fish_handled == plain.fish_handled + 29


@pytest.mark.parametrize(
    ("trips", "words"),
    [
        (([50], [50], [20], [0]), "Two or more trips"),
        (([50, 50], [50, 50], [20, 0], [0, 30]), "recaptured on trip 2"),
        (([50, 50], [50, 50], [20, 20], [0, 0]), "earlier trip was seen on trip 2"),
        (([50, 50], [50, 50], [20, 20], [3, 30]), "Trip 1 has more earlier marks"),
        (([50, 50], [50, 50], [20, 60], [0, 30]), "Trip 2 has more recaptures"),
        (([50, 50], [50], [20, 20], [0, 30]), "one number for each trip"),
    ],
)
def test_says_why_there_is_no_estimate(trips, words):
    result = petersen_jolly_seber(*trips)
    assert result.status == "not_estimable"
    assert words in result.note
