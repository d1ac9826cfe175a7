import numpy as np
from pytest import approx

from python_udfs.sample_size import fish_to_examine, fish_to_mark, scales_to_collect


def test_the_sample_gives_the_cv_in_simulation():
    examined = fish_to_examine(10_000, 1_000, 0.08)
    recaptured = np.random.default_rng(0).hypergeometric(1_000, 9_000, examined, 50_000)
    estimates = 1_001 * (examined + 1) / (recaptured + 1) - 1
    assert estimates.std() / 10_000 == approx(0.08, rel=0.03)
    assert fish_to_mark(10_000, examined, 0.08) == approx(1_000, abs=1)


def test_scales_by_hand():
    assert scales_to_collect(0.2, 0.1) == 400  # 0.8 / (0.2 x 0.01)
    assert scales_to_collect(0.2, 0.1, readable=0.8) == 500
    assert scales_to_collect(0.2, 0.1, population=1_000) == 286  # 400 / 1.399


def test_impossible_requests_are_null():
    assert fish_to_examine(100, 200, 0.1) is None
    assert fish_to_examine(1_000, 100, 15) is None  # a percentage, not a proportion
    assert scales_to_collect(0, 0.1) is None
    assert scales_to_collect(0.2, 0.01, population=100, readable=0.5) is None
