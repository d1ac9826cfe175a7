"""ADF&G's goal reviews and forecasts, each from the agency's own file."""

import csv
import shutil

import pytest
from pytest import approx

import warehouse
from tests.support import row, rows

GOAL = "[[goal]]\nlow = {lb}\nhigh = {ub}\nfrom_year = {yr}\n"
STOCKS = {
    "coghill": (2014, "sockeye", "goals/coghill/Coghill_Sock.csv"),
    "igushik": (2023, "sockeye", "goals/igushik/igushik_run_by_age.csv"),
    "bering": (2018, "sockeye", "goals/bering_sockeye.csv"),
    "bering-coho": (2018, "coho", "goals/bering_coho.csv"),
    "kasilof": (2018, "sockeye", "forecasts/KA_BRTB_ADJ.csv"),
}
REVIEWS = {
    "coghill": "candidate = [{low = 30000, high = 75000}]",
    "igushik": 'ar1 = true\ncurve = "median"\nlast_brood_year = 2015',
    "bering": 'counted_by = "aerial"',
}


def read(path):
    return list(csv.DictReader(path.read_text(encoding="utf-8-sig").splitlines()))


@pytest.fixture(scope="module")
def db(shared, tmp_path_factory):
    root = tmp_path_factory.mktemp("goals")
    for site, (year, species, path) in STOCKS.items():
        (root / site).mkdir()
        shutil.copyfile(shared / "oracles" / path, root / site / "annual_record.csv")
        text = f'site = "{site}"\nyear = {year}\nspecies = "{species}"\n'
        text += f"[history.review]\n{REVIEWS.get(site, '')}\n"
        if site == "igushik":
            goals = read(shared / "oracles/goals/igushik/igushik_goals.csv")
            text += "".join(GOAL.format(**goal) for goal in goals)
        (root / site / "season.toml").write_text(text, encoding="utf-8")
    for site, waiver in {"titled": "", "waived": "waive,assumed_unit,They are fish.\n"}.items():
        shutil.copytree(root / "igushik", root / site)
        text = (root / site / "annual_record.csv").read_text(encoding="utf-8-sig")
        for name, content in {
            "annual_record.csv": f"Runs in thousands\n{text}",
            "season.toml": f'site = "{site}"\nyear = 2023\n',
            "corrections.csv": f"action,check,reason\n{waiver}",
        }.items():
            (root / site / name).write_text(content, encoding="utf-8")
    warehouse.load([root / site for site in (*STOCKS, "titled", "waived")], db=root / "w.duckdb")
    with warehouse.connect(root / "w.duckdb") as connection:
        yield connection


def test_coghill_reference_points(db, shared):
    fit = row(db, "from spawner_recruit where site = 'coghill'")
    summary = read(shared / "oracles/goals/coghill/expected_posterior_summary.csv")
    theirs = {line["variable"]: line for line in summary}
    fit |= {"s_msy_ci_low": fit["ci_low"], "s_msy_ci_high": fit["ci_high"]}
    names = {"s_msy": "Smsy_lambert", "u_msy": "Umsy_lambert", "s_max": "S.max", "s_eq": "S.eq"}
    names |= {"msy": "MSY", "ln_alpha": "lnalpha", "beta": "beta", "sigma": "sigma.white"}
    for ours, name in names.items():
        assert fit[ours] == approx(float(theirs[name]["perc_50"]), rel=0.015), ours
        limits = [float(theirs[name][point]) for point in ("perc_2.5", "perc_97.5")]
        assert [fit[f"{ours}_ci_low"], fit[f"{ours}_ci_high"]] == approx(limits, rel=0.03), ours
    assert (fit["broods"], fit["status"]) == (53, "ok")


def test_coghill_profiles(db, shared):
    ours = {r["spawners"]: r for r in rows(db, "from yield_profile where site = 'coghill'")}
    for line in read(shared / "oracles/goals/coghill/expected_profiles.csv")[:41]:
        point = ours[float(line["escapement"])]
        for level in (9, 8, 7):
            assert point[f"optimal_yield_{level}0"] == approx(
                float(line[f"oy_0.{level}"]), abs=0.02
            )
            assert point[f"overfishing_{level}0"] == approx(float(line[f"of_0.{level}"]), abs=0.02)
    chance = row(db, "from goal_chance where site = 'coghill'")
    # The trapezoids under the agency's profile, from 30,000 to 75,000, average 0.768.
    found = [chance[name] for name in ("chance_at_low", "chance_at_high", "mean_chance")]
    assert found == approx([0.207, 0.645, 0.768], abs=0.012)


def test_igushik(db):
    fit = row(db, "from spawner_recruit where site = 'igushik'")
    theirs = {"ln_alpha": 1.418, "beta": 1.47e-6, "phi": 0.543, "sigma": 0.661, "s_msy": 381_647}
    # The agency's priors differ.
    assert {name: fit[name] for name in theirs} == approx(theirs, rel=0.06)
    assert (fit["first_brood_year"], fit["broods"], fit["status"]) == (1963, 53, "ok")
    # Age 3, which is often absent, keeps putting age 4 too low.
    assert "too low" in row(db, "from run_forecast where site = 'igushik' and year = 2024")["note"]
    present = row(db, "from goal_chance where site = 'igushik'")
    assert (present["goal_low"], present["goal_high"]) == (150_000, 400_000)


def test_a_warning_about_the_file_follows_its_figures_once(db):
    found = rows(db, "from caveat where code = 'unanswered_warning'")
    assert {r["site"] for r in found} == {"titled"}
    assert all(
        "may give its figures in thousands" in r["detail"] for r in found if not r["from_year"]
    )
    figures = [r["figure"] for r in found]
    assert [figures.count(name) for name in ("spawner_recruit", "forecast")] == [1, 1]
    assert {r["year"] for r in found if r["figure"] == "escapement"} == set(range(1963, 2024))
    assert "brood" in figures


def test_bering(db):
    sockeye, coho = rows(db, "from percentile_goal where site like 'bering%' order by site")
    assert (sockeye["goal_low"], sockeye["goal_high"]) == approx((14_885, 24_220))
    assert (round(sockeye["contrast"], 1), round(sockeye["harvest_rate"], 2)) == (12.8, 0.27)
    assert (sockeye["status"], coho["status"], coho["goal_low"]) == ("ok", "not_estimable", None)
    assert "harvest rate, at 67%, is 40% or more" in coho["note"]


def test_kasilof(db, shared):
    ours = {
        (r["year"], r["age"]): r for r in rows(db, "from sibling_forecast where site = 'kasilof'")
    }
    theirs = read(shared / "oracles/forecasts/expected_hindcasts.csv")
    assert len(theirs) == 44
    for line in theirs:
        fresh, ocean = int(line["age"][1]), int(line["age"][3])
        found = ours[int(line["brood_year"]) + fresh + ocean + 1, f"{fresh}.{ocean}"]
        assert found["forecast"] == approx(float(line["adfg_forecast"]), abs=1)
    assert round(ours[2022, "1.3"]["forecast_error"], 2) == 0.66
    # The two youngest ages take their means of 2017 to 2021.
    young = (12365 + 3688 + 7936 + 3566 + 6542 + 20095 + 6778 + 5242 + 0 + 8039) / 5
    run = row(db, "from run_forecast where site = 'kasilof' and actual is null and year > 2000")
    assert (run["year"], run["status"]) == (2022, "ok")
    assert run["forecast"] == approx(262_737 + 407_203 + 193_087 + 19_602 + young, abs=2)
