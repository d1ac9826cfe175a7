from math import comb, log

from pytest import approx

from python_udfs.schnabel import schnabel, schumacher_eschmeyer


def test_agrees_with_fsa_but_for_the_floor_at_the_fish_handled(oracle):
    for case in oracle("schnabel").values():
        samples, expected = (
            (case["caught"], case["recaptured"], case["released_marked"]),
            case["expected"],
        )
        handled = sum(case["caught"]) - sum(case["recaptured"])
        for estimator, name in (
            (schnabel, "Schnabel_chapman"),
            (schumacher_eschmeyer, "SchumacherEschmeyer"),
        ):
            result, (low, high) = estimator(*samples), expected[name]["ci_normal"]
            assert result.estimate == approx(expected[name]["estimate"])
            assert (result.ci_low, result.ci_high) == approx((max(low, handled), high))
        assert schnabel(*samples).plain_estimate == approx(expected["Schnabel_plain"]["estimate"])


def test_by_hand_with_every_fish_released():
    # 50, then 100, marks at large.
    assert schnabel([50, 60, 40], [0, 10, 14]).estimate == approx((60 * 50 + 40 * 100) / 25)
    regression = (60 * 50**2 + 40 * 100**2) / (10 * 50 + 14 * 100)
    assert schumacher_eschmeyer([50, 60, 40], [0, 10, 14]).estimate == approx(regression)


def test_likelihood_limits_lie_1_92_below_the_peak():
    def log_likelihood(n):
        return log(comb(n - 50, 50) * comb(n - 100, 26) / (comb(n, 60) * comb(n, 40)))

    peak = max(log_likelihood(n) for n in range(126, 600))
    inside = [n for n in range(126, 600) if log_likelihood(n) > peak - 1.9207]
    result = schnabel([50, 60, 40], [0, 10, 14])
    found = result.likelihood_ci_low, result.likelihood_ci_high
    assert found == approx((inside[0], inside[-1]), abs=1.5)


def test_an_unbounded_interval_gives_way_to_the_likelihood():
    result = schnabel([100, 100], [0, 20])  # Student's t on one degree of freedom is 12.7
    assert (result.ci_low, result.ci_high) == (result.likelihood_ci_low, result.likelihood_ci_high)
    assert "likelihood interval is given" in result.note


def test_more_recaptures_than_marks_is_refused():
    assert "Sample 2 has more recaptures than there were marks" in schnabel([5, 20], [0, 6]).note
