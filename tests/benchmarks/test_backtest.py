from benchmarks import backtest


def test_the_80_percent_intervals_cover_70_to_90_percent_of_years_left_out(shared):
    connection = backtest.open_series(shared / "field")
    totals = dict(connection.execute("select name, sum(count) from series group by 1").fetchall())
    assert totals == {
        "Situk sockeye": 2_057_383,
        "Hugh Smith coho": 54_713,
        "Klag sockeye": 219_539,
    }
    cells = backtest.projection_trials(connection, backtest.EVERY_OTHER)
    assert len(cells) == 3 * 3 * 2
    for cell in cells:
        assert 0.7 <= cell["coverage"] <= 0.9, cell
        assert cell["projected"] >= cell["years"] - 1 >= 22
