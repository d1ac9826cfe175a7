import html
import re
import shutil
import subprocess
import zipfile
from types import SimpleNamespace

import pytest

import warehouse
from tests.seasons import ASL, WEIR, write_season
from warehouse.report import report


def _plain(markup):
    return " ".join(html.unescape(re.sub(r"<[^>]+>", "", markup)).replace("\xa0", " ").split())


def _html_text(path):
    body = path.read_text(encoding="utf-8").partition("<body")[2].partition(">")[2]
    return _plain(re.sub(r"</(td|th|p|h\d)>", " ", body))


def _word_xml(path, part="document"):
    with zipfile.ZipFile(path) as archive:
        return archive.read(f"word/{part}.xml").decode()


def _word_text(path):
    xml = re.sub(r"<w:instrText.*?</w:instrText>", "", _word_xml(path))
    return _plain(re.sub(r">\s*\n\s*<", "><", xml).replace("</w:p>", " "))


def _pdf_pages(path):
    if not shutil.which("pdftotext"):
        pytest.skip("pdftotext is not on PATH, so a PDF cannot be read back")
    done = subprocess.run(["pdftotext", "-raw", path, "-"], capture_output=True, check=True)
    pages = done.stdout.decode().replace("\u200b", "").replace("\xa0", " ").split("\f")[:-1]
    return [" ".join(page.split()) for page in pages]


def _workbook_text(path):
    from python_calamine import CalamineWorkbook

    book = CalamineWorkbook.from_path(path)
    sheets = (book.get_sheet_by_name(name).to_python() for name in book.sheet_names)
    cells = (cell for rows in sheets for row in rows for cell in row if cell != "")
    return " ".join(f"{cell:g}" if isinstance(cell, float) else str(cell) for cell in cells)


@pytest.fixture(scope="session")
def read():
    """Reads rendered files back: read.text(path) is the words of any of them on one line."""
    readers = {
        ".html": _html_text,
        ".docx": _word_text,
        ".pdf": lambda path: " ".join(_pdf_pages(path)),
        ".xlsx": _workbook_text,
    }
    return SimpleNamespace(
        text=lambda path: readers[path.suffix](path), word_xml=_word_xml, pages=_pdf_pages
    )


@pytest.fixture(scope="session")
def awkward():
    """Text that some format would take for markup or code."""
    return [
        "<script>alert(1)</script>",
        "a|b *c* _d_ $e$ #f @seber1982",
        "`{python} 6*7` {{< meta title >}}",
        "- a",
        "= b",
        "/ c: d",
        "1. e",
        'it\'s "q" -- ... -5 ~ // x',
        "::: \\ &amp; [a](b) @tbl-x",
        "Ḵéex̱ʼ Ḵwáan G̱aanax̱.ádi",
    ]


@pytest.fixture(scope="session")
def published(examples_db, tmp_path_factory):
    """The folder of the examples' web pages and workbooks."""
    out = tmp_path_factory.mktemp("published")
    report(db=examples_db, to="html", out=out, jobs=1)
    return out


NAME = "Ḵéex̱ʼ <script>alert(1)</script> *a* $b$ #c @d `e` {{< meta title >}}"
GEAR = "=net|<b>$x$"
INTERVIEWS = "date,gear,interviewed,hours,sockeye\n"
AUTHOR = {
    "introduction.qmd": (
        'We counted `{python} count(value("select total from weir_season where site = $site '
        'and year = $year and species = $species"))` fish (@tbl-weir; @fig-map) [@ours].\n\n'
        '![The creek.](maps/creek.svg){#fig-map fig-alt="A square"}\n'
    ),
    "discussion.qmd": (
        "{{< include _words.qmd >}}\n\n```{python}\n"
        'rows = query("select date, total from weir_day where site = $site and total > $n "\n'
        '             "order by date", n=15)\n'
        'table("tbl-busy", "Busy days", rows)\n```\n'
    ),
    "_words.qmd": "Petersen: `{python} count(value('select petersen(9, 9, 4).estimate'))`.",
    "ours.bib": "@book{ours, author={Test Council}, title={Creek notes}, year=2001}",
    "maps/creek.svg": (
        '<svg xmlns="http://www.w3.org/2000/svg" width="60" height="60">'
        '<rect width="60" height="60"/></svg>'
    ),
}


@pytest.fixture(scope="session")
def made_up(tmp_path_factory):
    """A folder of simulated seasons, and their warehouse. Tests that change it take a copy.

    odd has awkward names and an author; few has a year of two parties, who took 4,321 fish.
    """
    root = tmp_path_factory.mktemp("made up")
    harvest = INTERVIEWS + "".join(
        f"2020-07-0{day},{gear},yes,2,{day}\n" for day in (1, 2, 3) for gear in (GEAR, "seine")
    )
    odd = write_season(root / "odd", "odd", weir_daily=WEIR, asl_sample=ASL, interview=harvest)
    settings = (odd / "season.toml").read_text(encoding="utf-8").replace("Test Creek", NAME)
    (odd / "season.toml").write_text(settings + "[[goal]]\nlow = 50\n", encoding="utf-8")
    for name, text in AUTHOR.items():
        (odd / "report" / name).parent.mkdir(parents=True, exist_ok=True)
        (odd / "report" / name).write_text(text, encoding="utf-8")

    def few(year, *catches):
        parties = "".join(f"2020-07-02,seine,yes,,{fish}\n" for fish in catches)
        folder = root / f"few-{year}"
        return write_season(folder, "few", year, weir_daily=WEIR, interview=INTERVIEWS + parties)

    folders = [
        odd,
        few(2018, 30, 30, 40),
        few(2019, 4000, 321),
        few(2020, 50, 70, 80),
        write_season(root / "bare", "bare"),
        write_season(root / "scales", "scales", asl_sample=ASL),
    ]
    warehouse.load(folders, db=root / "weirhouse.duckdb")
    return SimpleNamespace(root=root, db=root / "weirhouse.duckdb", name=NAME, gear=GEAR)


@pytest.fixture
def own(made_up, tmp_path):
    """A copy of `made_up` to change."""
    root = shutil.copytree(made_up.root, tmp_path / "project")
    return SimpleNamespace(root=root, db=root / "weirhouse.duckdb", out=root / "reports")
