"""The source reports' escapements, against figures recomputed from their printed tables."""

import pytest
from pytest import approx

from tests.sql.studies import table
from tests.support import row


@pytest.mark.parametrize(
    ("site", "study", "method", "point", "interval", "cv"),
    [
        ("klawock", "weir", "weir_count", 21165, None, None),
        ("klawock", "inlet", "jolly_seber", 7411.47, (5690, 12080), 0.226),
        ("klawock", "threemile", "jolly_seber", 7407.18, (6010, 10260), 0.149),
        ("klawock", "halfmile", "jolly_seber", 687.28, (166, 1865), 0.68),
        ("klawock", "all streams", "sum", 15505.93, None, 0.13),
        ("klag", "weir", "weir_count", 17178, None, None),
        ("klag", "main", "petersen", 26647.27, None, None),
        ("falls", "main", "petersen", 2071.25, (1828, 2367), 0.066),
        ("kanalku", "main", "petersen_jolly_seber", 1096.05, (1011, 1196), 0.043),
        ("sitkoh", "main", "petersen_jolly_seber", 6511.81, (6190, 6950), 0.030),
    ],
)
def test_estimates(examples, site, study, method, point, interval, cv):
    found = row(
        examples,
        "select * from escapement_estimate"
        " where species = 'sockeye' and site = ? and study = ? and method = ?",
        *(site, study, method),
    )
    assert found["estimate"] == approx(point, abs=0.01)
    # The recomputed limits are of 200,000 replicates, and ours of 10,000.
    assert interval is None or (found["ci_low"], found["ci_high"]) == approx(interval, rel=0.025)
    assert cv is None or found["cv"] == approx(cv, rel=0.05)


def test_klawock_histories(examples):
    query = "select study, sum(n_fish) from capture_history where site = 'klawock' group by study"
    assert dict(table(examples, query)) == {"threemile": 1210, "inlet": 1061, "halfmile": 166}
    query = "select category, sum(n_fish) from capture_history where study = 'inlet' group by all"
    assert dict(table(examples, query)) == {
        "caught once": 1003,
        "recaptured at the next event": 38,
        "recaptured at a later event": 18,
        "recaptured more than once": 2,
    }
    halfmile = row(examples, "select * from jolly_seber_estimate where study = 'halfmile'")
    assert (halfmile["undefined_share"], halfmile["status"]) == (approx(0.15, abs=0.01), "caution")
    entered = "select sum(gross_entries) from jolly_seber_event where study = 'inlet'"
    assert table(examples, entered) == [(approx(7411.47, abs=0.01),)]


def test_klag_fails_both_tests_and_has_no_darroch_estimate(examples):
    pooled = row(examples, "select * from petersen_estimate where site = 'klag'")
    limits = pooled["inverse_normal_ci_low"], pooled["inverse_normal_ci_high"]
    assert limits == approx((24305, 29490), abs=1)
    assert (pooled["mixing_chi_square"], pooled["mixing_df"]) == (approx(85.11, abs=0.01), 2)
    assert (pooled["proportions_chi_square"], pooled["proportions_df"]) == (
        approx(15.77, abs=0.01),
        1,
    )
    assert pooled["status"] == "caution"
    assert "No pooling of neighboring strata" in pooled["decision"]
    assert table(examples, "select status from darroch_estimate where site = 'klag'") == [
        ("not_estimable",)
    ]
    counted = "select counted from marking_stratum where site = 'klag' order by stratum"
    assert table(examples, counted) == [(8450,), (4332,), (4396,)]


def test_falls_may_be_pooled(examples):
    pooled = row(examples, "select * from petersen_estimate where site = 'falls'")
    assert (pooled["marked"], pooled["tag_loss_rate"]) == (431, approx(8 / 135))
    assert (pooled["mixing_chi_square"], pooled["mixing_df"]) == (approx(6.722, abs=0.001), 2)
    assert (pooled["proportions_chi_square"], pooled["proportions_df"]) == (
        approx(8.79, abs=0.001),
        5,
    )
    assert table(examples, "select estimate, se from darroch_estimate where site = 'falls'") == [
        (approx(1990.6, rel=0.001), approx(149.3, rel=0.02))
    ]
    best = "select marking_strata from darroch_pooling where site = 'falls' and rank = 1"
    assert table(examples, best) == [("1-2, 3",)]
    assert table(examples, "select peak_live from survey_stream where site = 'falls'") == [(880,)]


@pytest.mark.parametrize(
    ("site", "share", "lake"), [("kanalku", 0.8553, 1281), ("sitkoh", 0.4539, 14346)]
)
def test_expansion_to_the_lake(examples, site, share, lake):
    found = row(examples, "select * from expanded_estimate where site = ?", site)
    assert (found["share"], found["estimate"]) == (approx(share, abs=5e-5), approx(lake, abs=0.5))


def test_run_summaries(examples):
    query = (
        "select site, escapement_method, round(escapement), round(harvest), round(terminal_run)"
        " from run_summary where species = 'sockeye' order by site"
    )
    assert table(examples, query) == [
        ("falls", "petersen", 2071, 1346, 3418),
        ("kanalku", "expanded", 1281, None, None),
        ("klag", "weir_count", 17178, 2900, 20078),
        ("klawock", "weir_count", 21165, 6681, 27846),
        ("sitkoh", "expanded", 14346, None, None),
    ]


def test_klawock_objectives(examples):
    query = "select subject, (met, note) from precision_objective where site = 'klawock'"
    judged = dict(table(examples, query))
    assert judged["Inlet Creek, jolly_seber"] == judged["age 1.3"] == (False, None)
    assert judged["age 1.2"] == (True, None)
    assert "near the target" in judged["Threemile Creek, jolly_seber"][1]


def test_one_row_for_each_method_of_each_study(examples):
    assert table(examples, "select count(*) from escapement_estimate") == table(
        examples,
        "select count(distinct (site, year, species, study, method)) from escapement_estimate",
    )


def test_notes_read_as_the_reports_print_them(examples):
    def note(site, method):
        query = (
            f"select note from escapement_estimate where site = '{site}' and method = '{method}'"
        )
        return table(examples, query)[0][0]

    assert "may help" not in note("klag", "darroch")
    assert "sum of Halfmile Creek, Inlet Creek and Threemile Creek." in note("klawock", "sum")


def test_klawocks_incidental_catch_is_published(examples):
    query = "select species, reported from public_reported_harvest where site = 'klawock'"
    assert dict(table(examples, query)) == {"coho": 170, "pink": 111, "chum": 35, "chinook": 4}
