import csv
import json
import tomllib

import numpy as np
import pytest
from pytest import approx

from warehouse.errors import UsageError
from warehouse.settings import Season
from warehouse.simulate import DESIGNS, simulate
from warehouse.simulate.seasons import STUDIES
from warehouse.simulate.stock import AGES, RECRUITMENT_SD, RICKER_ALPHA, TOTAL_AGE, runs


def contents(folder):
    return {path.relative_to(folder): path.read_bytes() for path in folder.rglob("*.*")}


def truth(folder):
    return json.loads((folder / "truth.json").read_text(encoding="utf-8"))


def test_every_design_is_written_and_says_it_is_simulated(tmp_path):
    folders = simulate(tmp_path, years=2)
    assert [folder.name for folder in folders[:3]] == [
        "sim-001-2024",
        "sim-001-2025",
        "sim-002-2024",
    ]
    assert [truth(folder)["design"] for folder in folders[::2]] == list(DESIGNS) == list(STUDIES)
    for folder in folders:
        settings = tomllib.loads((folder / "season.toml").read_text(encoding="utf-8"))
        assert Season.model_validate(settings).simulated


def test_the_seed_decides_the_files_and_more_sites_change_none(tmp_path):
    for name, sites, seed in ("a", 1, 3), ("b", 2, 3), ("c", 1, 4):
        simulate(tmp_path / name, sites=sites, seed=seed)
    first, more, other = (contents(tmp_path / name) for name in "abc")
    assert first.items() < more.items()
    assert all(other[name] != text for name, text in first.items())


def test_the_run_is_the_same_however_it_is_sampled(tmp_path):
    (rich,) = simulate(tmp_path / "rich", sites=1)
    (thin,) = simulate(tmp_path / "thin", sites=1, designs=["batch_marks"], sampling="thin")
    assert truth(rich) | {"design": "batch_marks"} == truth(thin)
    with (thin / "weir_daily.csv").open(encoding="utf-8") as file:
        assert sum(int(row["count"]) for row in csv.DictReader(file)) == truth(thin)["escapement"]


def test_returns_by_brood_follow_the_ricker_curve():
    history = list(runs(np.random.default_rng(0), range(300)))
    by_age = np.array(
        [
            np.bincount([*run.escapement.age, *run.harvest.age], minlength=len(AGES))
            for run in history
        ]
    )
    broods = np.arange(len(history) - TOTAL_AGE.max())
    spawners = np.array([len(history[brood].escapement) for brood in broods])
    recruits = sum(by_age[broods + total_age, i] for i, total_age in enumerate(TOTAL_AGE))
    error = np.log(recruits / spawners / RICKER_ALPHA) + history[0].ricker_beta * spawners
    assert (error.mean(), error.std()) == approx((0, RECRUITMENT_SD), abs=0.05)


def test_nothing_is_overwritten(tmp_path):
    (tmp_path / "sim-002-2025").mkdir()
    with pytest.raises(UsageError, match="sim-002-2025 already exists"):
        simulate(tmp_path)
    assert not contents(tmp_path)


def test_the_command_prints_its_folders(cli, tmp_path):
    result = cli("simulate", "lakes", "--sites", 1, "--years", 2, "--design", "schnabel")
    assert [truth(tmp_path / line)["year"] for line in result.stdout.splitlines()] == [2024, 2025]


@pytest.mark.parametrize("wrong", [("--sites", 0), ("--years", 101), ("--seed", -1)])
def test_wrong_usage_writes_nothing(cli, tmp_path, wrong):
    assert cli("simulate", "lakes", *wrong).exit_code == 2
    assert not (tmp_path / "lakes").exists()
