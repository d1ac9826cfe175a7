import pytest
from scipy import stats

from tests.support import given


@pytest.mark.parametrize("level", [0.8, 0.95])
def test_it_is_students_t(level):
    db = given()
    for df in (1, 2, 3, 4, 7.5, 30, 1000):
        ((ours,),) = db.execute(f"select t_multiplier({level}, {df})").fetchall()
        assert float(ours) == pytest.approx(stats.t.ppf((1 + level) / 2, df), rel=0.002)
