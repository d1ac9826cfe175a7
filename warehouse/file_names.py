"""What two files' names suggest: versions of one file, or two crews' files of one kind."""

import re
from pathlib import PurePosixPath

from warehouse.schema import FIELD_TABLES

_MONTH = r"(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*"
_COPY = re.compile(
    r"\([^)]*(conflict|copy|\d)[^)]*\)|(desktop|laptop)-\w+|sync-conflict[\w-]*"
    r"|(?<![a-z])(copy( of)?|back ?up( of)?|bak|old|new|final|draft|orig(inal)?|rev(ised)?"
    r"|corrected|fix(ed)?|re-?(sen[dt]|count)|updated?|edited|latest|v|ver|version)(?![a-z]) ?\d*"
)
_DATE = re.compile(
    rf"\d{{4,8}}[a-z]?(?![a-z])([-_.]\d\d?){{0,2}}"
    rf"|(\d\d? ?)?{_MONTH}[-_ ]?\d\d?|\d\d?[-_ ]?{_MONTH}"
)
_TABLE = re.compile("|".join(FIELD_TABLES))
_SIDES = {"upper", "lower", "north", "south", "east", "west", "left", "right", "am", "pm"}


def stem(file: str, sheet: str | None = None) -> str:
    return f"{PurePosixPath(file).with_suffix('')} {sheet or ''}".lower()


def is_a_copy(name: str) -> bool:
    return bool(_COPY.search(name)) and "final" not in name


def are_copies(first: str, second: str) -> bool:
    """Whether the stems differ only by a word such as copy, final or (1)."""
    return without_marks(first) == without_marks(second)


def without_marks(name: str) -> tuple[str, ...]:
    return tuple(_words(_COPY.sub(" ", name)))


def are_versions(first: str, second: str) -> bool:
    """As `are_copies`, but the dates may differ; and a bare recount.csv is a version of any."""
    is_bare = any(is_a_copy(name) and not _subject(name) for name in (first, second))
    return is_bare or _subject(first) == _subject(second)


def are_parallel(first: str, second: str) -> bool:
    """Whether the stems are alike but for a place or a person, as upper-0701 and lower-0701 are."""
    a, b = _subject(first), _subject(second)
    differing = [{one, other} for one, other in zip(a, b, strict=False) if one != other]
    if len(a) != len(b) or len(differing) != 1:
        return False
    return differing[0] <= _SIDES or (
        all(map(str.isalpha, differing[0])) and bool({*_words(first)} & {*_words(second)})
    )


def _subject(name: str) -> list[str]:
    return _words(_DATE.sub(" ", _COPY.sub(" ", _TABLE.sub(" ", name))))


def _words(name: str) -> list[str]:
    return re.findall(r"[^\W_]+", name)
