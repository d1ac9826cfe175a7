import pytest
from pydantic import ValidationError

from warehouse.settings import Season


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"study": [{"pool_events": [[1, 3]]}]}, "not a run of neighbours"),
        ({"study": [{"pool_marking": [[1, 2], [2, 3]]}]}, "each once"),
        ({"study": [{"event_dates": ["2020-07-08", "2020-07-01"]}]}, "in order"),
        ({"study": [{"marks": ["left"]}]}, "one mark for each date"),
        ({"study": [{"design": "schnabel", "pool_marking": [[1, 2]]}]}, "no meaning"),
        ({"study": [{"design": "two_sample", "method": "popan"}]}, "petersen or darroch"),
        ({"study": [{"covers": "run", "share": [{"share": 0.5}]}]}, "expands a study area"),
        ({"escapement": {"reason": "Because."}}, "needs the method"),
        ({"escapement": {"sum": [{"studies": ["a", "a"]}]}}, "each study once"),
        ({"objective": [{"quantity": "age"}]}, "either cv or relative_precision"),
        ({"objective": [{"cv": 15}]}, "less than 1"),
        ({"history": {"youngest_age": 6, "oldest_age": 3}}, "less than youngest_age"),
        ({"history": {"period": [{"first_year": 2010, "last_year": 2001}]}}, "before first_year"),
    ],
)
def test_contradictory_settings_are_refused(settings, words):
    with pytest.raises(ValidationError, match=words):
        Season.model_validate({"site": "creek", "year": 2020} | settings)
