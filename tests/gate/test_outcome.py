"""From files to what the user sees: text, JSON and the page."""

import json
from html.parser import HTMLParser

import pytest

import warehouse
from warehouse.gate import groups

SEASON = 'site = "test"\nyear = 2020\n'


def folder(tmp_path, name="test-2020", **files):
    (tmp_path / name).mkdir()
    for stem, text in ({"season": SEASON} | files).items():
        suffix = "toml" if stem == "season" else "csv"
        (tmp_path / name / f"{stem}.{suffix}").write_text(text, encoding="utf-8")
    return tmp_path / name


def check(*paths):
    return warehouse.check(paths, db=paths[0].parent / "none.duckdb")


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.attributes, self.texts = [], [], []
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)
        self.attributes += attributes

    def handle_data(self, data):
        if data.strip():
            self.texts.append((self.tags[-1], data))


@pytest.mark.parametrize(
    ("rows", "says"),
    [
        ("date,count\n2020-07-01,5\n2020-07-02,-3\n", 'line 3, column count, value "-3"'),
        ("date,count\n2020-07-01,5\n2020-02-30,3\n", 'line 3, column date, value "2020-02-30"'),
        ("date,comment\n2020-07-01,rain\n", "line 1, column count"),
    ],
)
def test_bad_rows_are_refused_by_line_and_nothing_is_stored(cli, tmp_path, rows, says):
    result = cli("load", folder(tmp_path, weir_daily=rows))
    assert result.exit_code == 1
    assert "test-2020/weir_daily.csv" in result.stderr and says in result.stderr
    assert "Mend:" in result.stderr and "Refused: 1 error, 0 warnings." in result.stderr
    assert not list(tmp_path.glob("*.duckdb"))


def test_all_findings_come_in_one_pass(tmp_path):
    verdict = check(
        folder(
            tmp_path,
            weir_daily="Date,Sockeye,Coho\n2020-07-01,5,-1\n2020-07-02,lots,0\n2021-07-03,1,0\n",
            asl_sample="age,length_mm\n1.3,55\n",
        )
    )
    document = json.loads(verdict.json())
    assert (document["refused"], document["errors"], document["warnings"]) == (True, 3, 1)
    assert {(f["check"], f["file"], f["line"], f["value"]) for f in document["findings"]} == {
        ("negative_value", "weir_daily.csv", 2, "-1"),
        ("unreadable_value", "weir_daily.csv", 3, "lots"),
        ("date_outside_season", "weir_daily.csv", 4, "2021-07-03"),
        ("implausible_length", "asl_sample.csv", 2, "55"),
    }
    assert 'line 2, column count (headed "Coho"), value "-1"' in verdict.text()
    assert "Read test-2020/weir_daily.csv as weir_daily" in verdict.text(readings=True)
    assert "Read " not in verdict.text()


def test_many_like_findings_are_grouped_and_all_counted(tmp_path, monkeypatch):
    monkeypatch.setattr(groups, "MOST_KEPT", 50)
    verdict = check(folder(tmp_path, asl_sample="age,length_mm\n" + "1.3,550\n1.3,5500\n" * 100))
    assert verdict.warnings == 100
    assert len(verdict.text().splitlines()) < 10
    assert "and 97 more, at lines 9, 11, 13," in verdict.text()
    document = json.loads(verdict.json())
    assert (len(document["findings"]), document["omitted"]) == (50, 50)


def test_namesake_files_of_two_seasons_are_kept_apart(tmp_path):
    later = SEASON.replace("2020", "2021")
    text = check(
        folder(tmp_path, "one", weir_daily="date,count\n2020-07-01,-1\n"),
        folder(tmp_path, "two", season=later, weir_daily="date,count\n2021-07-01,-2\n"),
    ).text()
    assert 'one/weir_daily.csv\n  line 2, column count, value "-1"' in text
    assert 'two/weir_daily.csv\n  line 2, column count, value "-2"' in text


def test_the_page_shows_the_cell_among_its_neighbours_and_keeps_text_as_text(tmp_path):
    markup = "<script>alert(1)</script><img src=x>"
    days = [f"2020-07-0{day},{day}0,{day}" for day in range(1, 10)]
    days[4] = f"2020-07-05,-50,{markup}"
    label = f'[[control_total]]\nlabel = "{markup}\\u001b[2J"\ntable = "weir_daily"\ntotal = 1\n'
    verdict = check(
        folder(tmp_path, season=SEASON + label, weir_daily="\n".join(["date,count,comment", *days]))
    )
    page = Page(verdict.html())
    assert ("mark", "-50") in page.texts
    days_shown = [text for tag, text in page.texts if tag == "td" and text.startswith("2020")]
    assert days_shown == [f"2020-07-0{day}" for day in range(3, 8)]
    assert ("td", markup) in page.texts and ("td", "total = 1") in page.texts
    assert not {"script", "img", "link"} & set(page.tags)
    assert all(value.startswith("#") for name, value in page.attributes if name in ("href", "src"))
    assert 'line 6, key control_total.total, value "1"' in verdict.text()
    assert "\x1b" not in verdict.text()


def test_a_later_file_is_judged_with_what_is_stored(tmp_path):
    db = tmp_path / "weirhouse.duckdb"
    settings = SEASON + 'start = 2020-06-01\n[[control_total]]\ntable = "asl_sample"\ntotal = 2\n'
    waiver = "action,check,old,reason\nwaive,control_total,2,The scales are at the lab.\n"
    season = folder(
        tmp_path, season=settings, weir_daily="date,count\n2020-07-01,5\n", corrections=waiver
    )
    assert warehouse.load(season, db=db).verdict.waived == 1
    ages = tmp_path / "ages.csv"
    ages.write_text("date,age\n2020-07-01,1.2\n2020-05-01,1.3\n", encoding="utf-8")
    verdict = warehouse.check(ages, db=db, table="asl_sample", site="test", species="sockeye")
    assert [(f.check_name, f.source_line) for f in verdict.findings] == [("date_outside_season", 3)]
