import html
import re
import shutil
import subprocess
import zipfile
from types import SimpleNamespace

import pytest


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
