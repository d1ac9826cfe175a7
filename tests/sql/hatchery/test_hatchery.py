import math

from pytest import approx

from tests.support import given, row

OTOLITHS = [
    {"date": "2020-07-01", "source": "harvest", "marked": False, "n_fish": 6},
    {"date": "2020-07-01", "source": "harvest", "marked": True, "brood_year": 2016, "n_fish": 3},
    {"date": "2020-07-01", "source": "harvest", "marked": True},
    {"date": "2020-07-01", "source": "harvest", "marked": None, "n_fish": 5},
    {"date": "2020-09-01", "marked": True, "brood_year": 2016},
    {"date": "2020-09-01", "marked": False, "n_fish": 9},
    {"date": "2020-09-08", "marked": None},
]


def test_unread_otoliths_are_left_out():
    db = given(otolith=OTOLITHS)
    assert db.execute(
        "select source, sampled, analyzed, marked, proportion, se from hatchery_contribution "
        "order by source"
    ).fetchall() == [
        ("all", 26, 20, 5, 0.25, approx(math.sqrt(0.25 * 0.75 / 19))),
        ("escapement", 11, 10, 1, 0.1, approx(0.1)),
        ("harvest", 15, 10, 4, 0.4, approx(math.sqrt(0.24 / 9))),
    ]
    unread = row(db, "from hatchery_by_sample where date = '2020-09-08'")
    assert (unread["analyzed"], unread["proportion"], unread["se"]) == (0, None, None)


def test_brood_years_are_shares_of_all_the_otoliths_read():
    db = given(otolith=OTOLITHS)
    assert db.execute(
        "select source, brood_year, proportion from hatchery_by_brood order by all"
    ).fetchall() == [
        ("all", 2016, 0.2),
        ("all", None, 0.05),
        ("escapement", 2016, 0.1),
        ("harvest", 2016, 0.3),
        ("harvest", None, 0.1),
    ]
