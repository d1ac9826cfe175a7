"""The character set of a text file."""

import codecs
import re
from dataclasses import dataclass
from pathlib import Path
from typing import TextIO

from warehouse.intake.faults import FileFault
from warehouse.settings.files import Rules

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CHUNK = 1 << 22
_STRAY_BYTES = "weirhouse-cp1252"


@dataclass(frozen=True)
class Encoding:
    name: str = "utf-8-sig"
    errors: str = "strict"
    note: str | None = None

    @property
    def is_utf8(self) -> bool:
        return self.name in ("utf-8", "utf-8-sig") and self.errors == "strict"

    def open(self, path: Path) -> TextIO:
        """Every kind of line end comes out as \\n."""
        return path.open(encoding=self.name, errors=self.errors)


def detect(path: Path, rules: Rules) -> Encoding:
    with path.open("rb") as file:
        start = file.read(4096)
    for mark, name in _MARKS:
        if start.startswith(mark):
            return Encoding(name, note=f"The text is {name.upper()}.")
    if rules.encoding and not start.startswith(codecs.BOM_UTF8):
        return Encoding(codecs.lookup(rules.encoding).name)
    for name, zeros in (("utf-16-le", start[1::2]), ("utf-16-be", start[::2])):
        if zeros.count(0) > 0.4 * len(start):
            return Encoding(name, note="The text is UTF-16.")
    if len(re.findall(rb"[\x01-\x08\x0e-\x19]", start)) > 0.02 * len(start):
        raise FileFault("unreadable_file", "The file is not text.", "Save the table as CSV.")
    sample = _first_chunk_not_utf8(path)
    if sample is None:
        return Encoding()
    _require_western(sample, path, rules)
    note = "The text is not UTF-8, and was read as Windows-1252."
    return Encoding("utf-8-sig", _STRAY_BYTES, note)


def undecodable(encoding: Encoding, rules: Rules) -> FileFault:
    return FileFault(
        "unreadable_file",
        f"The text is not valid {encoding.name}.",
        f"Save it as UTF-8, or name its character set: {rules.setting('encoding', 'cp1252')}.",
    )


def _first_chunk_not_utf8(path: Path) -> bytes | None:
    decoder = codecs.getincrementaldecoder("utf-8")()
    with path.open("rb") as file:
        last = b""
        while True:
            chunk = file.read(_CHUNK)
            try:
                if not chunk.isascii() or not last.isascii():
                    decoder.decode(chunk, final=not chunk)
            except UnicodeDecodeError:
                return chunk or last
            if not chunk:
                return None
            last = chunk[-4:]


def _require_western(sample: bytes, path: Path, rules: Rules) -> None:
    """Western text has a high byte here and there. Other scripts have runs of them."""
    stray = sample.decode("utf-8", "surrogateescape")
    run = re.search("(?:[\udc80-\udcff][^\x00-\x3f]?){2,}[\udc80-\udcff]", stray)
    runs = re.findall("[\udc80-\udcff][^\x00-\x7f]{2,}|[^\x00-\x7f]{2,}[\udc80-\udcff]", stray)
    if not runs and not (run and len(run[0]) > 6):
        return
    from charset_normalizer import from_bytes

    guess = from_bytes(sample[:200_000]).best()
    with path.open("rb") as file:
        line = next(n for n, text in enumerate(file, 1) if not text.isascii())
    raise FileFault(
        "ambiguous_encoding",
        "The text is neither UTF-8 nor Western European, and its encoding is not marked.",
        "Save it as UTF-8, or name its character set, which may be "
        f"{rules.setting('encoding', guess.encoding if guess else 'cp1251')}.",
        line,
    )


def _as_cp1252(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error(_STRAY_BYTES, _as_cp1252)
