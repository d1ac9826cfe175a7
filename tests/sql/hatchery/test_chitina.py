"""The Chitina dip-net fishery, from the files of ADF&G's analysis (ADFG-DSF/ChitinaSampling)."""

import csv
import datetime
import shutil

from pytest import approx

import warehouse
from tests.support import row, rows

SEASON = """
site = "chitina"
year = {year}

[otoliths]
harvest_strata = [{mondays}]
unsampled = "leave_out"
divisor = "n"
finite_population = false

[ages]
harvest_strata = [{year}-06-20, {year}-06-27, {year}-07-18]
sexed_only = true
finite_population = false

[[file]]
path = "{year}_sockeye_samples.csv"
table = "asl_sample"
missing = ["ND"]
where = {{ Subdistrict = "Chitina Subdistrict" }}

[[file]]
path = "{year}_sockeye_samples.csv"
table = "otolith"
where = {{ Subdistrict = "Chitina Subdistrict" }}
"""


def season_folder(shared, parent, year, first_monday):
    folder = parent / f"chitina-{year}"
    folder.mkdir()
    for file in (shared / "oracles" / "shares").glob(f"{year}_*.csv"):
        shutil.copy(file, folder)
    mondays = ", ".join(str(first_monday + datetime.timedelta(7 * n)) for n in range(14))
    (folder / "season.toml").write_text(SEASON.format(year=year, mondays=mondays), encoding="utf-8")
    return folder


def test_the_agencys_hatchery_fish_and_ages(shared, tmp_path):
    folders = [
        season_folder(shared, tmp_path, 2021, datetime.date(2021, 5, 31)),
        season_folder(shared, tmp_path, 2022, datetime.date(2022, 5, 30)),
    ]
    warehouse.load(folders, db=tmp_path / "weirhouse.duckdb")
    with warehouse.connect(tmp_path / "weirhouse.duckdb") as db:
        marks = rows(db, "from hatchery_contribution where source = 'harvest' order by year")
        ages = rows(db, "from harvest_by_age where year = 2022 and method = 'weighted'")
        females = row(db, "from sex_ratio where (year, method, sex) = (2022, 'weighted', 'female')")

    assert [m["fish"] for m in marks] == approx([15080.10, 5670.70], abs=0.01)
    assert [m["fish_se"] for m in marks] == approx([1503.70, 1145.08], abs=0.01)
    assert (marks[0]["proportion"], marks[0]["pooled_proportion"]) == approx(
        (0.188, 0.324), abs=5e-4
    )
    assert all(m["status"] == "caution" and "is left out" in m["note"] for m in marks)

    with (shared / "oracles" / "shares" / "expected_2022_age_sex.csv").open(
        encoding="utf-8"
    ) as file:
        *by_age, _, _, _, all_females = csv.DictReader(file)
    sexes = {"M": "male", "F": "female", "total": "all"}
    expected = {}
    for line in by_age:
        _, age, sex = line[""].split()
        expected[age.replace(",", "."), sexes[sex]] = approx(
            (float(line["c_raw"]), float(line["se_c_raw"]))
        )
    assert {(a["age"], a["sex"]): (a["estimate"], a["se"]) for a in ages} == expected
    assert females["proportion"] == approx(float(all_females["p_raw"]))
    assert females["se"] == approx(float(all_females["se_p_raw"]))
