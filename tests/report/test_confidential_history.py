"""Two permits took 4,321 fish in 2014. With 1,000 spawners, the run was 5,321."""

import re

import warehouse
from tests.seasons import write_season
from warehouse.report import report

HEAD = "year,quantity,age,brood_year,value\n"
CORRECTIONS = "file,line,action,column,old,new,reason\n"


def records():
    lines = ["2014,permit_harvest,,,4312", "2014,permits,,,2", "2014,terminal_run,,,6000"]
    for year in range(2006, 2021):
        lines += [f"{year},escapement,,,1000", f"{year},age_proportion,1.2,,1"]
        lines += [f"{year},otoliths_analyzed,,,100", f"{year},otoliths_marked,,{year - 4},50"]
        if year != 2014:
            lines += [f"{year},permit_harvest,,,{year - 1900}", f"{year},permits,,,9"]
    return HEAD + "\n".join(lines) + "\n"


def test_no_run_return_warning_correction_or_sheet_gives_a_withheld_harvest_back(own, read):
    folder = write_season(own.root / "two", "two", annual_record=records())
    with (folder / "season.toml").open("a", encoding="utf-8") as settings:
        settings.write("[history]\npermit_harvest_from = 2006\n")
    correction = "annual_record.csv,2,set,value,4312,4321,The permits add to 4321.\n"
    (folder / "corrections.csv").write_text(CORRECTIONS + correction, encoding="utf-8")
    warehouse.load([folder], db=own.db)
    (outcome,) = report(db=own.db, site="two", year=2020, to="html")
    # The harvest, its misprint, the run and brood return, the rate, and the hatchery's half.
    telling = ["4321", "4312", "5321", "5.32", "81%", "0.812", "2660", "2661"]
    for file in outcome.files:
        text = re.sub(r"\b[0-9a-f]{16}\b", "", read.text(file).replace(",", ""))
        assert [figure for figure in telling if figure in text] == []
        assert "2016 1000 116 1116" in text
        assert "Returns by age class" in text
        assert "Hatchery fish by year of return" in text
        assert "Value changed" in text
