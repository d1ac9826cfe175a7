"""Excel, OpenDocument and Parquet."""

import io
import zipfile
from datetime import date
from pathlib import Path

import duckdb
import xlsxwriter

from warehouse.intake import limits

COUNTS = [["Date", "Sockeye"], [date(2020, 7, 1), 1200], [date(2020, 7, 2), 3]]
ROWS = [("2020-07-01", 1200), ("2020-07-02", 3)]


def xlsx(sheets, finish=None, **options):
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"default_date_format": "d-mmm", **options}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
        if finish:
            finish(sheet)
    return content.getvalue()


def ods(rows):
    names = "urn:oasis:names:tc:opendocument:xmlns"
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr(
            "content.xml",
            f'<office:document-content xmlns:office="{names}:office:1.0" '
            f'xmlns:table="{names}:table:1.0" xmlns:text="{names}:text:1.0" xmlns:calcext='
            '"urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0">'
            '<office:body><office:spreadsheet><table:table table:name="Counts">'
            + "".join(f"<table:table-row>{''.join(row)}</table:table-row>" for row in rows)
            + "</table:table></office:spreadsheet></office:body></office:document-content>",
        )
    return content.getvalue()


def cell(kind, attributes="", text=""):
    return (
        f'<table:table-cell office:value-type="{kind}" {attributes}>'
        f"<text:p>{text}</text:p></table:table-cell>"
    )


def test_the_data_is_found_behind_a_readme_and_under_a_title(lone):
    readme = [["Column", "Meaning"], ["date", "The day"], ["sockeye", "Fish counted"]]
    table = [["Weir counts"], [], *([None, *row] for row in COUNTS)]
    read = lone(xlsx({"README": readme, "2020": table}, date_1904=True), name="a.xlsx")
    assert read.rows("date, count") == ROWS
    assert read.rows("source_sheet, source_line") == [("2020", 4), ("2020", 5)]
    assert "README" in read.reading.notes[-1]


def test_several_sheets_of_data_need_a_word(lone):
    book = xlsx({"2020": COUNTS, "2021": [COUNTS[0], [date(2021, 7, 1), 7]]})
    assert lone(book).findings == [("ambiguous_sheet", None)]
    assert lone(book, sheet="2021").rows("count") == [7]
    assert lone(book, sheet="1").rows("count") == [1200, 3]
    assert lone(book, sheet="*").rows("year") == [2020, 2020, 2021]
    assert "2020 or 2021" in lone(book, sheet="2022").said


def test_sheets_named_after_tables_need_no_declaration(folder):
    water = [["date", "depth_m"], [date(2020, 7, 1), 0.4]]
    read = folder({"all.xlsx": xlsx({"Weir Daily": COUNTS, "water_daily": water, "more": COUNTS})})
    assert read.rows("date, count") == ROWS
    assert read.sql("select depth_m from water_daily") == [(0.4,)]
    assert {name for name, _ in read.findings} == {"unread_sheet"}


def test_declaring_one_sheet_does_not_lose_those_named_after_tables(folder):
    book = xlsx({"Counts": COUNTS, "water_daily": [["date", "depth_m"], [date(2020, 7, 1), 0.4]]})
    read = folder({"all.xlsx": book}, '[[file]]\npath = "all.xlsx"\ntable = "weir_daily"')
    assert (read.rows("date, count"), read.sql("select depth_m from water_daily")) == (
        ROWS,
        [(0.4,)],
    )


def test_a_cell_in_error_is_not_a_blank(lone):
    def break_cells(sheet):
        sheet.write_formula(1, 1, "=Z9", None, "#REF!")
        sheet.write_formula(2, 1, "=1+2", None, "")

    read = lone(xlsx({"a": COUNTS}, break_cells))
    assert read.findings == [("unreadable_value", 2), ("unreadable_value", 3)]
    assert "#REF!" in read.said


def test_a_merged_date_is_on_each_row_and_a_merged_count_is_not(lone):
    def merge(sheet):
        sheet.merge_range(3, 0, 4, 0, "2020-07-03")
        sheet.merge_range(4, 1, 5, 1, 9)

    read = lone(xlsx({"a": [*COUNTS, [None, 5], [], ["2020-07-04"]]}, merge))
    assert read.rows("date, count")[2:] == [
        ("2020-07-03", 5),
        ("2020-07-03", 9),
        ("2020-07-04", None),
    ]


def test_a_workbook_that_would_fill_the_memory_is_refused(lone, monkeypatch):
    assert "used range" in lone(xlsx({"a": COUNTS}, lambda s: s.write("XFD1048576", 1))).said
    wide = cell("float", 'office:value="1" table:number-columns-repeated="99999999"')
    assert "used range" in lone(ods([[wide]])).said
    monkeypatch.setattr(limits, "UNPACKED_BYTES", 5000)
    assert "once unpacked" in lone(xlsx({"a": COUNTS})).said


def test_open_document(lone):
    day = cell("date", 'office:date-value="2020-07-01"')
    failed = cell("string", 'office:string-value="" calcext:value-type="error"', "#DIV/0!")
    header = [cell("string", text="Date"), cell("string", text="Sockeye")]
    read = lone(ods([header, [day, cell("float", 'office:value="1200"')], [day, failed]]))
    assert read.rows("date, count") == [("2020-07-01", 1200), ("2020-07-01", None)]
    assert read.findings == [("unreadable_value", 3)]


def test_old_excel(lone):
    """The made-up workbook holds COUNTS, and then a day whose count is #REF!."""
    read = lone((Path(__file__).parent / "data" / "counts.xls").read_bytes())
    assert read.rows("date, count")[:2] == ROWS
    assert read.findings == [("unreadable_value", 4)]


def test_parquet(staged, tmp_path):
    path = tmp_path / "fish [1].parquet"
    duckdb.sql(
        "select timestamp '2020-07-01 08:30' as \"Sample Date\", 1.3::float as Age, 420 as Species,"
        "unnest([512.5, null]) as MEF"
    ).write_parquet(str(path))
    read = staged(path, table="asl_sample", site="test")
    assert read.rows("source_line, date, age, species, length_mm") == [
        (1, "2020-07-01", "1.3", "sockeye", 512.5),
        (2, "2020-07-01", "1.3", "sockeye", None),
    ]
