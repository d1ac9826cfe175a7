import subprocess
import sys
from pathlib import Path

import duckdb
import pytest
from pytest import approx

from python_udfs.registry import FUNCTIONS, NAMES, register

STRATA = "([100, 200], [[20, 0], [0, 50]], [300, 400])"
TRIPS = "[180, 132, 204, 103], [161, 180, 141, 120], [50, 65, 57, 37], [NULL, 112, 154, 49]"


@pytest.mark.parametrize(
    ("call", "expected"),
    [
        ("petersen(431, 613, 127).estimate", 2071.25),
        ("petersen(431::hugeint, 613.0, 127::double).estimate", 2071.25),
        ("bailey(431, 613, 127).estimate", 431 * 614 / 128),
        (f"consistency_tests{STRATA}.mixing_df", 1),
        (f"darroch{STRATA}.strata[2].estimate", 1600),
        (f"darroch_poolings{STRATA}[1].estimate", 3100),
        (f"petersen_jolly_seber({TRIPS}).estimate", 1096.05),
        (
            f"petersen_jolly_seber({TRIPS}, handled := [300, NULL, NULL, NULL]).trips[1].handled",
            300,
        ),
        ("schnabel([50, 60, 40], [0, 10, 14], NULL).estimate", 280),
        ("schumacher_eschmeyer([50, 60, 40], [0, 10, 14], [50, 60, 40]).estimate", 550_000 / 1900),
        ("ks_test([1, 2], NULL, [2, 3], [3, 1]).d", 0.5),
        ("fish_to_examine(10001, 5001, 0.1)", 100),  # 10,001 / 101, rounded up
        ("fish_to_mark(10001, 5001, 0.1)", 100),
        ("scales_to_collect(0.2, 0.1, readable := 0.8)", 500),
    ],
)
def test_each_function_from_sql(sql, call, expected):
    assert sql(call) == approx(expected, abs=0.005)


def test_histories_from_sql(sql, klawock):
    result = sql("jolly_seber(?, ?, replicates := 100)", *klawock["inlet"])
    assert result["estimate"] == approx(7411.47, abs=0.005)
    assert result["events"][1]["marked_alive"] == 58.75
    weekly = sql("popan(?, ?)", *klawock["inlet"])
    daily = sql("popan(?, ?, intervals := [7, 7, 7, 7])", *klawock["inlet"])
    assert daily["survival"] ** 7 == approx(weekly["survival"])


@pytest.mark.parametrize("name", NAMES)
def test_null_arguments_give_no_figure_and_no_error(sql, name):
    result = sql(f"{name}({', '.join('NULL' for _ in FUNCTIONS[name].required)})")
    assert not result or (result["status"] == "not_estimable" and result["note"])


def test_the_seed_is_fixed_unless_given(sql):
    call = "petersen(431, 613, 127{}).bootstrap_se"
    default = sql(call.format(""))
    assert sql(call.format(", replicates := NULL, seed := NULL")) == default
    assert sql(call.format(", seed := -1")) != default
    assert sql(call.format(", replicates := 50")) != default
    assert "replicates" in sql("petersen(431, 613, 127, replicates := 0).note")


def test_read_only_connections_to_one_file_outlive_each_other(tmp_path):
    path = tmp_path / "w.duckdb"
    duckdb.connect(path).close()
    first, second = (duckdb.connect(path, read_only=True) for _ in range(2))
    for connection in (first, second, second):
        register(connection, ["Bailey", "no_such_function"])
    first.close()
    assert second.execute("select bailey(10, 9, 4).estimate").fetchall() == [(20,)]
    with pytest.raises(duckdb.CatalogException):
        second.execute("select petersen(10, 9, 4)")
    second.close()


def test_nothing_heavy_is_imported_before_it_is_called():
    script = """
import sys
from python_udfs import registry
assert not {"numpy", "duckdb"} & set(sys.modules)
import duckdb
connection = duckdb.connect()
registry.register(connection)
assert "python_udfs.petersen" not in sys.modules
connection.execute("select petersen(9, 9, 3), jolly_seber(['111'], [9])").fetchall()
assert "scipy" not in sys.modules
"""
    done = subprocess.run([sys.executable, "-c", script], cwd=Path(__file__).parents[2])
    assert done.returncode == 0
