"""The examples in docs/reports.md and docs/scheduling.md work as they are written."""

import re
import shutil
from pathlib import Path

import yaml

from tests.seasons import WEIR, write_season

DOCS = Path(__file__).parents[2] / "docs"


def block(page, language, fence="```"):
    text = (DOCS / page).read_text(encoding="utf-8")
    return re.search(rf"^{fence}{language}\n(.*?)^{fence}$", text, re.DOTALL | re.MULTILINE)[1]


def test_the_commands_for_the_examples(examples_db, cli, tmp_path):
    shutil.copy(examples_db, tmp_path / "weirhouse.duckdb")
    for line in block("reports.md", "sh").splitlines():
        assert cli(*line.split()[1:], "--to", "html").exit_code == 0
    pages = {path.stem for path in (tmp_path / "reports").glob("*.html")}
    assert pages == {"index", "klag-2004", "kanalku_sitkoh-2006", "klag-2004-inseason"}


def test_the_sample_section_and_title_page_render_on_each_schedule(cli, read, tmp_path):
    season = write_season(
        tmp_path / "seasons" / "creek", settings=block("reports.md", "toml"), weir_daily=WEIR
    )
    (season / "report").mkdir()
    sample = block("reports.md", "markdown", "````")
    (season / "report" / "discussion.qmd").write_text(sample, encoding="utf-8")
    steps = yaml.safe_load(block("scheduling.md", "yaml"))["jobs"]["render"]["steps"]
    scripts = [block("scheduling.md", language) for language in ("sh", "text", "bat")]
    scripts += [step.get("run", "") for step in steps]
    commands = re.findall(r"weirhouse ((?:load|report) [^;'>\n]*)", "\n".join(scripts))
    assert len(commands) == 8
    for command in dict.fromkeys(c.strip() for c in commands):
        assert cli(*command.split()).exit_code == 0
    text = read.text(tmp_path / "published" / "creek-2020.html")
    assert "The best day brought 30 fish (Table 2; compare Figure 1)." in text
    assert "First Author, Second Author Name of the agency" in text
