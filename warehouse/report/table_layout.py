"""Column widths for paper. Word and Typst overprint or wrap figures when left to guess."""

import re
import unicodedata
from dataclasses import dataclass

from warehouse.report.table import Cell, Table

# In points, for a letter page with one-inch margins and nine-point type.
PORTRAIT, LANDSCAPE = 468.0, 648.0
_EM, _PADDING, _LETTER, _GAP = 9.0, 9.0, 3.5, 10.0
_TIGHT_EM, _TIGHT_PADDING = 8.0, 6.0
_UNBROKEN = 17  # characters: a longer cell may wrap
_PROSE = (80.0, 340.0)  # the least and the most that a wrapping column asks for
_FIGURE = re.compile(r"[-\d\s.,%()<>\N{EN DASH}\N{MINUS SIGN}]*")


@dataclass(frozen=True)
class Part:
    """Columns that fit across one page, with each one's share of the page's width."""

    columns: list[int]
    widths: list[float]


@dataclass(frozen=True)
class Layout:
    """How a table goes on paper: in one part, or in several that repeat the first column."""

    parts: list[Part]
    landscape: bool
    tight: bool
    right_aligned: list[bool]
    wraps: list[bool]


def _width(text: str) -> float:
    ems = 0.0
    for character in text:
        if character in " .,:;'()-fijlrt":
            ems += 0.31
        elif character in "%MWmw" or unicodedata.east_asian_width(character) == "W":
            ems += 0.9
        elif not unicodedata.combining(character):
            ems += 0.7 if character.isupper() else 0.51
    return ems * _EM


def _longest_word(text: str) -> float:
    return min(max(map(_width, text.split()), default=0.0), 150.0)


def _needs(heading: Cell, cells: list[Cell], wraps: bool) -> tuple[float, float]:
    """The narrowest and the most comfortable width of a column."""
    body = max(_width(cell.text) + _LETTER * len(cell.letters) for cell in cells)
    least = body
    if wraps:
        least = max(min(body, _PROSE[0]), *(_longest_word(cell.text) for cell in cells))
    least = max(least, _longest_word(heading.text) + _LETTER * len(heading.letters))
    liked = max(least, min(body, _PROSE[1]), min(_width(heading.text), 55.0))
    return least + _PADDING, liked + _PADDING


def _fit(least: list[float], liked: list[float], page: float) -> list[float]:
    if sum(liked) <= page:
        # A few columns spread over the whole page are hard to read across.
        spare = min(page - sum(liked), 45.0 * len(liked))
        spare = page - sum(liked) if sum(liked) + spare > 0.75 * page else spare
        return [(width + spare / len(liked)) / page for width in liked]
    given = (page - sum(least)) / (sum(liked) - sum(least))
    return [(low + (high - low) * given) / page for low, high in zip(least, liked, strict=True)]


def lay_out(table: Table) -> Layout:
    """Fit a table upright if it can, else on its side, else in several parts."""
    everything = range(len(table.headings))
    bodies = [table.column(index) for index in everything]
    figures = [
        all(cell.number is not None or _FIGURE.fullmatch(cell.text) for cell in cells)
        for cells in bodies
    ]
    wraps = [
        not figures[i] and any(len(cell.text) > _UNBROKEN for cell in bodies[i]) for i in everything
    ]
    needs = [_needs(table.headings[i], bodies[i], wraps[i]) for i in everything]
    # Words that follow figures are set a little apart from them.
    gaps = [_GAP * (i > 1 and figures[i - 1] and not figures[i]) for i in everything]
    needs = [(low + gap, high + gap) for (low, high), gap in zip(needs, gaps, strict=True)]
    least = [need[0] for need in needs]
    for row in table.spanning_rows(everything):
        start = 0
        for text, spanned in row:
            short = _longest_word(text) + _PADDING - sum(least[start : start + spanned])
            least[start] += max(short, 0.0)
            start += spanned
    liked = [max(low, need[1]) for low, need in zip(least, needs, strict=True)]

    # Slightly smaller type is kinder than a page on its side.
    squeezed = [(width - _PADDING) * _TIGHT_EM / _EM + _TIGHT_PADDING for width in least]
    tight = sum(squeezed) <= PORTRAIT < sum(least)
    least = squeezed if tight else least

    page = PORTRAIT if sum(least) <= PORTRAIT else LANDSCAPE
    groups = [[0]]
    for index in everything[1:]:
        if sum(least[i] for i in groups[-1]) + least[index] > page:
            groups.append([0])
        groups[-1].append(index)
    parts = [
        Part(group, _fit([least[i] for i in group], [liked[i] for i in group], page))
        for group in groups
    ]
    return Layout(
        parts, page == LANDSCAPE, tight, [i > 0 and figures[i] for i in everything], wraps
    )
