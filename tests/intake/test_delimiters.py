"""Which mark parts the cells, where others are in the comments or the numbers."""

import csv
import io
from itertools import permutations

import pytest

from warehouse.intake.open import open_grids
from warehouse.settings.files import Rules


@pytest.mark.parametrize(("delimiter", "other"), list(permutations(",;\t|", 2)))
@pytest.mark.parametrize(
    ("above", "header", "comment", "below"),
    [
        ([], "comment", "Rain~ trap shut\nopened~ all well", []),
        ([], "comment", "a~b~c~d~e\nf~g~h~i~j\nk~l~m~n~o", []),
        ([], "weather~ remarks", "Rain~ trap shut", []),
        ([], "tags", "101~102~103~104", []),
        (["Birch weir~ 2020"], "comment", "Rain~ trap shut", ["Crew~ two", "Checked~ once"]),
    ],
)
def test_a_mark_in_the_comments_is_not_the_delimiter(
    tmp_path, delimiter, other, above, header, comment, below
):
    rows = [[line] for line in above] + [["date", "sockeye", header]]
    rows += [["2020-07-01", "10", comment], ["2020-07-02", "20", comment]]
    rows = [[cell.replace("~", other) for cell in row] for row in rows + [[n] for n in below]]
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter).writerows(rows)
    (tmp_path / "a.csv").write_bytes(text.getvalue().encode())
    (grid,) = open_grids(tmp_path / "a.csv", Rules(), tmp_path)
    assert [row.cells for row in grid.head] == rows


def test_a_row_is_at_the_line_where_it_starts(lone):
    read = lone('date,sockeye,comment\n2020-07-01,4,"a; b\nc; d"\n2020-07-02,5,"e; f\ng; h"\n')
    assert (read.rows("source_line, count"), read.findings) == ([(2, 4), (4, 5)], [])


@pytest.mark.parametrize("header", ["date;depth (m);temp (C)", "date;depth, m;temp, C"])
@pytest.mark.parametrize("delimiter", ";\t|")
def test_decimal_commas_are_not_the_delimiter(lone, header, delimiter):
    text = f"{header}\n13.07.2020;0,5;11,5\n14.07.2020;0,75;12,25\n".replace(";", delimiter)
    assert lone(text, "water_daily").rows("depth_m, temperature_c") == [(0.5, 11.5), (0.75, 12.25)]
