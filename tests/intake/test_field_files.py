"""Agencies' own files give the figures that were published with them, through a real load."""

import shutil
from pathlib import Path

import pytest

import warehouse

# site: (file, table, what the file leaves unsaid)
FILES = {
    "klag-years": ("klag_daily_2001-2023.csv", "weir_daily", {"species": "sockeye"}),
    "situk": ("situk_weir_1988-2018.csv", "weir_daily", {}),
    "hugh-smith": ("hugh_smith_coho_weir_1982-2019.csv", "weir_daily", {"species": "coho"}),
    "asl": ("sockeye_asl_2019.csv", "asl_sample", {"year": 2019}),
    "eagle": ("eagle_chinook_asl.csv", "asl_sample", {}),
    "pws": ("pws_pink_otoliths_2022.csv", "otolith", {}),
    "cook": ("cook_inlet_sockeye_otoliths.csv", "otolith", {}),
    "kuskokwim": ("kuskokwim_interviews_2023-06-17.csv", "interview", {}),
    "southeast": ("southeast_coho_surveys.csv", "visual_survey", {}),
    "salmon-lake": (
        "salmon_lake_coho_histories_2016.csv",
        "capture_event",
        {"year": 2016, "species": "coho"},
    ),
}
# (site, view, figures, of which rows, their published values)
FIGURES = [
    (
        "klag-years",
        "weir_season",
        "sum(total), sum(total) filter (year = 2023)",
        "true",
        (219539, 7359),
    ),
    ("situk", "weir_season", "sum(total)", "species = 'sockeye'", (2057383,)),
    ("situk", "weir_season", "sum(total)", "species = 'steelhead'", (37320,)),
    ("hugh-smith", "weir_daily", "count(*)", "species = 'coho'", (3056,)),
    ("hugh-smith", "weir_season", "sum(total)", "species = 'coho'", (54713,)),
    (
        "asl",
        "asl_sample",
        "count(*), count(age), round(avg(length_mm), 2)",
        "length_type = 'mid-eye to fork'",
        (3585, 3206, 523.01),
    ),
    ("eagle", "asl_sample", "count(*)", "species = 'chinook'", (9652,)),
    ("eagle", "findings", "count(*)", "year = 2007 and check_name like 'repeated%'", (1272,)),
    ("pws", "hatchery_contribution", "sum(marked), sum(analyzed)", "source = 'all'", (720, 4029)),
    ("pws", "otolith", "sum(n_fish)", "marked is null", (422,)),
    (
        "cook",
        "hatchery_contribution",
        "sum(marked), sum(analyzed)",
        "source = 'all'",
        (6131, 18179),
    ),
    (
        "cook",
        "findings",
        "source_line, value",
        "check_name = 'year_disagrees'",
        (234, "2024-06-18"),
    ),
    ("kuskokwim", "interview", "count(distinct party)", "interviewed", (144,)),
    ("kuskokwim", "harvest_estimate", "estimate", "species = 'chinook'", (1710,)),
    ("kuskokwim", "harvest_estimate", "estimate", "species = 'sockeye'", (829,)),
    (
        "southeast",
        "visual_survey",
        "count(*), sum(live), count(distinct stream)",
        "true",
        (6081, 4927216, 410),
    ),
    (
        "salmon-lake",
        "capture_event",
        "count(*), sum(len(replace(history, '0', ''))), count(*) filter (history like '%1%1%')",
        "true",
        (434, 465, 30),
    ),
    ("salmon-lake", "escapement_estimate", "bool_and(status <> 'ok')", "true", (True,)),
    ("klag", "weir_season", "total", "species = 'sockeye'", (7262,)),
    ("klag", "weir_season", "total", "species = 'coho'", (1520,)),
    (
        "klag",
        "weir_daily",
        "sum(marked), count(distinct date), sum(count) filter (date = '2024-08-13')",
        "species = 'sockeye'",
        (952, 58, 1361),
    ),
    ("klag", "capture_event", "examined, recaptured", "true", (611, 84)),
    ("klag", "escapement_estimate", "round(estimate, 1)", "method = 'petersen'", (6860.6,)),
    (
        "klag",
        "age_composition",
        "sum(n), sum(n) filter (age = '1.2')",
        "method = 'pooled' and sex = 'all'",
        (234, 157),
    ),
    (
        "klag",
        "harvest_estimate",
        "round(estimate, 1), round(se, 1)",
        "species = 'sockeye'",
        (590.8, 4.2),
    ),
]


@pytest.fixture(scope="module")
def field(shared, tmp_path_factory):
    folder = tmp_path_factory.mktemp("field")
    db = folder / "weirhouse.duckdb"
    (folder / "klag").mkdir()
    for path in (shared / "field" / "klag-2024").iterdir():
        shutil.copyfile(path, folder / "klag" / path.name)
    shutil.copyfile(
        Path(__file__).parent / "data" / "klag-2024.toml", folder / "klag" / "season.toml"
    )
    warehouse.load(folder / "klag", db=db)
    for site, (name, table, options) in FILES.items():
        warehouse.load(shared / "field" / name, db=db, table=table, site=site, **options)
    with warehouse.connect(db) as connection:
        yield connection


@pytest.mark.parametrize(("site", "view", "figures", "rows", "expected"), FIGURES)
def test_figures(field, site, view, figures, rows, expected):
    query = f"select {figures} from {view} where {rows} and site = ?"
    assert field.execute(query, [site]).fetchall() == [expected]
