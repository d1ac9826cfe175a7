import re

from tests.test_docs import DOCS, run_page


def test_the_manual_takes_a_spreadsheet_to_the_document(cli, read, tmp_path):
    run_page(cli, DOCS / "goal-review.md")

    for suffix in ("html", "docx", "pdf"):
        text = read.text(tmp_path / "reports" / f"birch-2024-goal.{suffix}")
        assert "18 years of spawners, 2003–2020, and the complete returns of 16 broods" in text
        assert "The present goal is 4,000–9,000 spawners, and dates from 2008." in text
        assert re.search(r"Candidate 1 6,000–12,000 \d+% \d+% \d+%", text)
        assert "Simulated data" in text
        assert re.search(r"= ln.α − βS", text)
    assert "Goal review" in read.text(tmp_path / "reports" / "index.html")
    assert "last_brood_year" in cli("report", "--kind", "goal", "--year", 2010).output
    assert "no history to review" in cli("report", "--kind", "goal", "--site", "alder").output
