from benchmarks import backtest


def test_the_projection_from_earlier_years_keeps_up_with_its_rivals(shared):
    connection = backtest.open_series(shared / "field")
    totals = dict(connection.execute("select name, sum(count) from series group by 1").fetchall())
    assert totals == {
        "Situk sockeye": 2_057_383,
        "Hugh Smith coho": 54_713,
        "Klag sockeye": 219_539,
    }
    cells = backtest.projection_trials(connection)
    assert len(cells) == 3 * (5 + 3)
    for cell in cells:
        assert cell["over_best"] <= 0.05, cell
        assert cell["years"] >= 19 or cell["stage"] == "07-25", cell
    # A cell has too few years to judge coverage by. The docs give those that miss.
    covered = sum(cell["coverage"] * cell["years"] for cell in cells)
    assert 0.72 <= covered / sum(cell["years"] for cell in cells) <= 0.88
