"""Excel, OpenDocument and Parquet."""

import io
import re
import struct
import zipfile
from datetime import date
from pathlib import Path

import duckdb
import pytest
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


def ods(rows, before=""):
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
            + before
            + "".join(f"<table:table-row>{''.join(row)}</table:table-row>" for row in rows)
            + "</table:table></office:spreadsheet></office:body></office:document-content>",
        )
    return content.getvalue()


def cell(kind, attributes="", text=""):
    return (
        f'<table:table-cell office:value-type="{kind}" {attributes}>'
        f"<text:p>{text}</text:p></table:table-cell>"
    )


def edited(book, part, change):
    content = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(book)) as old, zipfile.ZipFile(content, "w") as new:
        for name in old.namelist():
            text = old.read(name).decode()
            new.writestr(name, change(text) if part in name else text)
    return content.getvalue()


def with_formulas(*formulas, header="Sockeye"):
    """A day for each (formula, saved result) in column D. B2:C3 hold 4, 6, 0 and 0."""

    def write(sheet):
        for row, (formula, result) in enumerate(formulas, 1):
            sheet.write_formula(row, 3, formula, None, result)

    rows = [["Date", "Left", "Right", header], ["2020-07-01", 4, 6], ["2020-07-02", 0, 0]]
    return xlsx({"a": rows}, write)


def as_excel_saves(book):
    return edited(book, "workbook.xml", lambda text: text.replace(' fullCalcOnLoad="1"', ""))


def unreadable(read):
    return [line for check, line in read.findings if check == "unreadable_value"]


HEADER = [cell("string", text="Date"), cell("string", text="Sockeye")]
DATA = Path(__file__).parent / "data"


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


def test_a_cell_in_error_is_found_where_cells_do_not_give_their_places(lone):
    book = with_formulas(("=B2+C2", 10), ("=Z9", "#REF!"))
    read = lone(edited(book, "sheet1", lambda text: re.sub(r' r="\w+"', "", text)))
    assert (read.rows("count"), unreadable(read)) == ([10, None], [3])


@pytest.mark.parametrize(
    ("formulas", "lines"),
    [
        ([("=B2+C2", 0), ("=B3+C3", 0)], [2]),
        ([("=SUM($B2:C2)", 0), ("=D2-1", 0)], [2, 3]),
        ([("=MAX(B2:C2)", 0), ("=MAX(B3:C3)", 0)], [2, 3]),
        ([("=MAX(B2:C2)", 6), ("=MAX(B3:C3)", 0)], []),
        ([("=B2+C2", 10), ("=B3+C3+1", 0)], [3]),
        ([("=B2+C2-10", 0), ("=SUM(B3:C3)+D2", 0)], []),
    ],
)
def test_the_zero_that_a_script_saves_for_a_formula_is_no_count(lone, formulas, lines):
    read = lone(with_formulas(*formulas))
    assert unreadable(read) == lines
    assert ("never calculated" in read.said and "Ctrl+Alt+F9" in read.said) == bool(lines)


def test_a_spreadsheet_is_believed_unless_a_sum_shows_that_it_did_not_calculate(lone):
    read = lone(as_excel_saves(with_formulas(("=MIN(B2:C3)", 0), ("=MAX(B3:C3)", 0))))
    assert (read.rows("count"), unreadable(read)) == ([0, 0], [])
    assert unreadable(lone(as_excel_saves(with_formulas(("=B2+C2", 0), ("=B3+C3", 0))))) == [2]


@pytest.mark.parametrize(("writer", "lines"), [("124519", [2]), ("191029", [])])
def test_manual_calculation_is_no_sign_of_a_script_in_excel(lone, writer, lines):
    manual = f'<calcPr calcId="{writer}" calcMode="manual" calcOnSave="0"/>'
    book = with_formulas(("=MIN(B2:C3)", 0), ("=B3", 0))
    book = edited(book, "workbook.xml", lambda text: re.sub("<calcPr.*?>", manual, text))
    assert unreadable(lone(book)) == lines


@pytest.mark.parametrize(("saved", "lines"), [("", [3]), ("<v></v>", []), ("<v/>", [])])
def test_a_result_of_empty_text_is_a_blank_and_no_result_is_not(lone, saved, lines):
    book = as_excel_saves(with_formulas(("=B2+C2", 10), ("=T(B3)", "gone")))
    read = lone(edited(book, "sheet1", lambda text: text.replace("<v>gone</v>", saved)))
    assert (read.rows("count"), unreadable(read)) == ([10, None], lines)


@pytest.mark.parametrize("header", ["Comments", "Cumulative", "Total"])
def test_uncalculated_cells_that_give_no_records_do_no_harm(lone, header):
    def write(sheet):
        sheet.write_column(0, 2, [header, "=B2", "=C2+B3"])
        sheet.write_row(3, 0, ["Total", "=SUM(B2:B3)"])

    read = lone(xlsx({"a": COUNTS}, write))
    assert (read.rows("date, count"), read.findings) == (ROWS, [])


def test_hidden_rows_and_columns_are_read_and_told_of(lone):
    def hide(sheet):
        for row in (1, 2, 9):
            sheet.set_row(row, options={"hidden": True})
        sheet.set_column("B:XFD", options={"hidden": True})

    read = lone(xlsx({"a": COUNTS}, hide))
    assert (read.rows("date, count"), read.findings) == (ROWS, [])
    assert [note.split(": ")[1] for note in read.reading.notes] == ["2-3.", "B."]
    assert lone(xlsx({"a": COUNTS})).reading.notes == []


def test_serial_numbers_count_from_1904_where_the_workbook_does(lone):
    serial = (date(2020, 7, 1) - date(1904, 1, 1)).days
    rows = [["When", "Sockeye"], [serial + 0.5, serial], [date(2020, 7, 2), 3]]
    read = lone(xlsx({"a": rows}, date_1904=True), map={"date": "When"})
    assert read.rows("date, count") == [("2020-07-01", serial), ("2020-07-02", 3)]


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
    read = lone(ods([HEADER, [day, cell("float", 'office:value="1200"')], [day, failed]]))
    assert read.rows("date, count") == [("2020-07-01", 1200), ("2020-07-01", None)]
    assert read.findings == [("unreadable_value", 3)]


def test_open_document_with_merged_hidden_and_uncalculated_cells(lone):
    day = cell("float", 'office:value="42551" table:number-rows-spanned="5"')  # 1 July 2020
    under = "<table:covered-table-cell/>"
    book = ods(
        [
            HEADER,
            [day, cell("float", 'office:value="7"')],
            [under, '<table:table-cell table:formula="of:=MAX([.B2])"/>'],
            [under, cell("float", 'office:value="0" table:formula="of:=SUM([.B2:.B2])"')],
            [under, cell("float", 'office:value="0" table:formula="of:=[.B2]-7"')],
            [under, cell("float", 'office:value="0" table:formula="of:=1/0"', "#DIV/0!")],
        ],
        before='<table:table-column/><table:table-column table:visibility="collapse"/>',
    )

    def change(text):
        zero = '<table:null-date table:date-value="1904-01-01"/>'
        settings = f"<table:calculation-settings>{zero}</table:calculation-settings>"
        text = text.replace("<office:spreadsheet>", f"<office:spreadsheet>{settings}")
        return text.replace(f"-row>{day}", f'-row table:visibility="filter">{day}')

    read = lone(edited(book, "content", change))
    assert read.rows("date, count") == [("2020-07-01", n) for n in (7, None, None, 0, None)]
    assert unreadable(read) == [3, 4, 6]
    assert [note.split(": ")[1] for note in read.reading.notes[:2]] == ["2.", "B."]


def test_old_excel_with_merged_hidden_and_uncalculated_cells(lone):
    """xlwt wrote the made-up workbook, with dates as serial numbers from 1904.

    The species are merged down, row 3 and column B are hidden, and the last count is =C2+C3.
    """
    read = lone((DATA / "peculiar.xls").read_bytes())
    assert read.rows("date, species, count") == [
        ("2020-07-01", "sockeye", 11),
        ("2020-07-02", "sockeye", 12),
        ("2020-07-01", "coho", 5),
        ("2020-07-02", "coho", None),
    ]
    assert unreadable(read) == [5]
    assert [note.split(": ")[1] for note in read.reading.notes[:2]] == ["3.", "B."]


@pytest.mark.parametrize(("result", "lines"), [(23, []), (0, [5])])
def test_old_excel_with_a_saved_result(lone, result, lines):
    empty_text = bytes.fromhex("030000000000ffff")
    book = (DATA / "peculiar.xls").read_bytes().replace(empty_text, struct.pack("<d", result))
    read = lone(book)
    assert (read.rows("count")[-1], unreadable(read)) == (result or None, lines)


def test_old_excel_from_libreoffice_may_have_only_empty_results(lone):
    book = (DATA / "peculiar.xls").read_bytes().replace(b"None    ", b"\4\0\0Calc ")
    # =C2+C3 becomes =C2&C3, which is no sum.
    read = lone(book.replace(b"\2\0\2\xc0\3", b"\2\0\2\xc0\x08"))
    assert (read.rows("count")[-1], unreadable(read)) == (None, [])


def test_old_excel(lone):
    """The made-up workbook holds COUNTS, and then a day whose count is #REF!."""
    read = lone((DATA / "counts.xls").read_bytes())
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
