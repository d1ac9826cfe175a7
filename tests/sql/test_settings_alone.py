from tests.support import given, rows
from warehouse.store.models import Model

SETTINGS = {
    "finished": False,
    "weir": {"fill_outages": True, "fill_tails": True, "absent_days": "zero"},
    "study": [
        {"name": design, "design": design, "covers": "stream"}
        for design in ("two_sample", "jolly_seber", "two_day_trips", "schnabel")
    ],
    "survey": {"stream_life": 12},
    "escapement": {"method": "sum", "sum": [{"studies": ["jolly_seber", "schnabel"]}]},
    "objective": [{"cv": 0.1}],
    "goal": [{"low": 100}],
    "history": {"period": [{"first_year": 2000}]},
}


def results(db):
    stored = [r["name"] for r in rows(db, "from meta.model where stored is not null")]
    db.execute(f"select '{' '.join(stored)}'")  # computes them all in one pass
    return {name: rows(db, f"from {name} order by all") for name in stored}


def test_a_model_that_is_passed_over_for_want_of_records_has_no_rows(monkeypatch):
    for settings in ({}, SETTINGS):
        quick = results(given(seasons=[settings]))
        with monkeypatch.context() as patch:
            patch.setattr(Model, "needs_records", False)
            assert results(given(seasons=[settings])) == quick
