import json
import os
import shutil
import subprocess
import sys
import zipfile

import duckdb
import pytest

import warehouse
from tests.seasons import WEIR, write_season
from warehouse import resources
from warehouse.errors import UsageError
from warehouse.report import ReportsFailedError, report
from warehouse.report.engine import pandoc


def rendered(own, **options):
    outcomes = report(db=own.db, to="html", changed=True, jobs=1, **options)
    return [outcome.name for outcome in outcomes if outcome.status == "rendered"]


def author(own, season, name, text):
    (own.root / season / "report").mkdir(exist_ok=True)
    (own.root / season / "report" / name).write_text(text, encoding="utf-8")


def test_changed_renders_only_what_data_history_or_documents_touched(own):
    sites = {"site": ["few", "bare"]}
    assert rendered(own, **sites) == ["few-2018", "few-2019", "few-2020", "bare-2020"]
    assert rendered(own, **sites) == []

    changed = write_season(
        own.root / "few-2019", "few", 2019, weir_daily=WEIR.replace(",30,", ",31,")
    )
    warehouse.load([changed], db=own.db)
    assert rendered(own, **sites) == ["few-2019", "few-2020"]

    author(own, "bare", "discussion.qmd", "New words.")
    (own.out / "few-2018.xlsx").unlink()
    assert rendered(own, **sites) == ["few-2018", "bare-2020"]
    (outcome,) = report(db=own.db, site="bare", to="docx", changed=True)
    assert outcome.status == "rendered"


def test_rendering_beside_the_documents_leaves_them_unchanged(own, monkeypatch, tmp_path):
    # As in a checkout, where the default folder is the product's own reports/.
    folder = resources.folder
    documents = shutil.copytree(folder("reports"), tmp_path / "documents")
    monkeypatch.setattr(resources, "folder", lambda n: documents if n == "reports" else folder(n))
    before = {path: path.read_bytes() for path in documents.rglob("*") if path.is_file()}
    assert rendered(own, site="bare", out=documents) == ["bare-2020"]
    assert rendered(own, site="bare", out=documents / "web") == ["bare-2020"]
    assert rendered(own, site="bare", out=documents) == []
    with pytest.raises(UsageError, match="holds the documents"):
        rendered(own, site="bare", out=documents / "styles")
    assert [path for path, content in before.items() if path.read_bytes() != content] == []

    with (documents / "_quarto.yml").open("a", encoding="utf-8") as options:
        options.write("# edited\n")
    assert rendered(own, site="bare", out=documents) == ["bare-2020"]


def test_with_nothing_changed_no_heavy_library_is_imported(own):
    rendered(own, site="bare")
    script = (
        "import sys; from warehouse.cli import main\n"
        "main(sys.argv[1:], standalone_mode=False)\n"
        "print({'pandas', 'numpy', 'matplotlib', 'pydantic', 'sqlglot'} & set(sys.modules))"
    )
    arguments = ["report", "--changed", "--site", "bare", "--to", "html", "--db", own.db]
    done = subprocess.run(
        [sys.executable, "-c", script, *arguments],
        env=os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)},
        capture_output=True,
        encoding="utf-8",
        check=True,
    )
    assert (done.stdout, done.stderr) == ("set()\n", "1 of 1 unchanged.\n")


def test_one_failure_keeps_its_old_files_and_stops_no_other(own, cli):
    rendered(own, site="bare")
    before = (own.out / "bare-2020.html").read_bytes()
    author(own, "bare", "discussion.qmd", "Fine.\n\nNot `{python} 1 / 0`.")
    result = cli(
        "report", "--db", own.db, "--site", "bare", "--site", "scales", "--to", "html", "--jobs", 2
    )
    assert result.exit_code == 1
    place = own.root / "bare" / "report" / "discussion.qmd"
    assert f"{place}, line 3: ZeroDivisionError" in result.stderr
    assert (own.out / "bare-2020.html").read_bytes() == before
    assert str(own.out / "scales-2020.html") in result.stdout.splitlines()
    index = (own.out / "index.html").read_text(encoding="utf-8")
    assert 'href="scales-2020.html"' in index
    assert "The last render failed, so these are out of date." in index
    assert not [path.name for path in own.out.iterdir() if path.is_dir()]


def test_the_warehouse_is_free_before_pandoc_runs_and_after_a_failure(own, monkeypatch):
    convert, opened = pandoc._convert, []

    def convert_while_writing(*arguments):
        with duckdb.connect(own.db):
            opened.append(True)
        return convert(*arguments)

    monkeypatch.setattr(pandoc, "_convert", convert_while_writing)
    rendered(own, site="bare")
    author(own, "bare", "discussion.qmd", "`{python} 1 / 0`")
    with pytest.raises(ReportsFailedError) as failure:
        rendered(own, site="bare")
    duckdb.connect(own.db).close()
    assert opened == [True]
    assert [outcome.status for outcome in failure.value.outcomes] == ["failed"]


def test_the_authors_words_are_never_dropped_in_silence(own):
    author(own, "bare", "intro.qmd", "Words.")
    (own.root / "odd").rename(own.root / "moved")
    with pytest.raises(ReportsFailedError) as failure:
        rendered(own, site=["bare", "odd"])
    assert "Did you mean introduction.qmd?" in str(failure.value)
    assert "Load the season again" in str(failure.value)


def test_a_section_of_the_same_name_replaces_ours(own, read):
    author(own, "bare", "abstract.qmd", "Our own abstract.")
    rendered(own, site="bare")
    assert "Abstract Our own abstract. Key words" in read.text(own.out / "bare-2020.html")


def test_word_takes_an_agencys_styles_and_page(own, read):
    plain = own.root / "plain.docx"
    plain.write_bytes(pandoc.run_pandoc(["--print-default-data-file=reference.docx"]))
    (own.root / "scales" / "report").mkdir()
    a4 = b'<w:sectPr><w:pgSz w:w="11906" w:h="16838"/>'
    with (
        zipfile.ZipFile(plain) as source,
        zipfile.ZipFile(own.root / "scales" / "report" / "reference.docx", "w") as agency,
    ):
        for name in source.namelist():
            content = source.read(name).replace(b"0F4761", b"ABC123").replace(b"<w:sectPr>", a4)
            agency.writestr(name, content)
    (outcome,) = report(db=own.db, site="scales", to="docx")
    styles, document = (read.word_xml(outcome.files[0], part) for part in ("styles", "document"))
    assert "ABC123" in styles
    assert 'w:styleId="TableText"' in styles
    assert document.count('w:w="11906"') == document.count("<w:sectPr") == 3


@pytest.mark.parametrize(
    ("arguments", "complaint"),
    [
        (["--site", "fwe"], "no site 'fwe'. It has few"),
        (["--site", "few", "--year", "1999"], "It has 2018, 2019, 2020"),
        (["--to", "odt"], "--to takes any of html, docx, pdf"),
        (["--as-of", "2020-07-01"], "Add --kind inseason"),
        (["--kind", "inseason", "--as-of", "July"], "a date such as"),
    ],
)
def test_a_wrong_request_is_told_the_mend(made_up, cli, arguments, complaint):
    result = cli("report", "--db", made_up.db, *arguments)
    assert result.exit_code == 2
    assert complaint in result.stderr


def test_source_writes_a_project_and_will_not_overwrite_one(made_up, cli, tmp_path):
    arguments = ("report", "--db", made_up.db, "--site", "odd", "--source", tmp_path / "project")
    assert cli(*arguments).exit_code == 0
    for name in ("_quarto.yml", "styles/reference.docx", "authors/odd/maps/creek.svg"):
        assert (tmp_path / "project" / name).is_file()
    shipped = resources.folder("reports") / "annual.qmd"
    assert (tmp_path / "project" / "annual.qmd").read_bytes() == shipped.read_bytes()
    assert "is not empty" in cli(*arguments).stderr


# Not Quarto. Like it, this runs the document's cells in a new process in the project's folder,
# and takes what they display as Markdown.
STAND_IN = """
import json, os, re, sys
from pathlib import Path

document, shown = Path(sys.argv[2]), []
names = {"display": lambda *values: shown.extend(value._repr_markdown_() for value in values)}
for cell in re.findall(r"```\\{python\\}\\n(.*?)```", document.read_text(encoding="utf-8"), re.S):
    exec(cell, names)
figures = sorted(path.name for path in Path().glob("figures/fig-passage.*"))
seen = {"arguments": sys.argv[1:], "markdown": "".join(shown), "figures": figures}
document.with_suffix(".pdf").write_text(json.dumps(seen), encoding="utf-8")
print(os.environ.get("STAND_IN_SAYS", ""), file=sys.stderr)
"""


@pytest.fixture
def quarto(tmp_path, monkeypatch):
    script = tmp_path / "stand_in.py"
    script.write_text(STAND_IN, encoding="utf-8")
    program, call = tmp_path / "quarto", f'"{sys.executable}" "{script}"'
    program.write_text(f'#!/bin/sh\nexec {call} "$@"\n', encoding="utf-8")
    program.chmod(0o755)
    program.with_suffix(".bat").write_text(f"@{call} %*\n", encoding="utf-8")
    monkeypatch.setenv("PATH", str(tmp_path), prepend=os.pathsep)
    monkeypatch.setenv("PYTHONPATH", os.pathsep.join(sys.path))


def test_the_quarto_engine_runs_quarto_on_a_project_that_stands_alone(made_up, quarto, tmp_path):
    (outcome,) = report(db=made_up.db, site="odd", to="pdf", engine="quarto", out=tmp_path)
    seen = json.loads(outcome.files[0].read_text(encoding="utf-8"))
    assert seen["arguments"] == ["render", "annual.qmd", "--to", "typst", "--no-execute-daemon"]
    assert "We counted 60 fish" in seen["markdown"]
    assert "{{<" not in seen["markdown"]
    assert seen["figures"] == ["fig-passage.png", "fig-passage.svg"]
    assert outcome.files[1].is_file()


def test_quartos_unresolved_reference_fails_the_render(made_up, quarto, tmp_path, monkeypatch):
    monkeypatch.setenv("STAND_IN_SAYS", "WARNING Unable to resolve crossref @tbl-gone")
    with pytest.raises(ReportsFailedError, match="@tbl-gone"):
        report(db=made_up.db, site="bare", to="pdf", engine="quarto", out=tmp_path)
    assert not (tmp_path / "bare-2020.pdf").exists()


def test_without_quarto_the_engine_says_how_to_get_it(made_up, cli, tmp_path, monkeypatch):
    monkeypatch.setattr("shutil.which", lambda *_, **__: None)
    result = cli("report", "--db", made_up.db, "--engine", "quarto", "--out", tmp_path)
    assert result.exit_code == 1
    assert "pip install quarto-cli jupyter" in result.stderr
