"""What a header says that its column holds."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from fnmatch import fnmatchcase
from functools import lru_cache

from warehouse.intake.vocabulary import Vocabulary, Words
from warehouse.intake.vocabulary.columns import (
    FIRST_YEAR,
    KINDS,
    LAST_YEAR,
    NOT_OF_THE_RUN,
    NUMERIC,
    PARTS_OF_A_FIGURE,
    PASSAGE,
    UNITS,
)

# Columns of the wide layouts, whose headers are themselves data.
FISH, YEAR, AGE, QUANTITY, UNUSED = "<fish>", "<year>", "<age>", "<quantity>", "unused"
# A rank from here up comes of a pattern, which is no more than a likely guess.
LOOSE = 1000
DATE_FORM = re.compile(
    r"\b(?:m{1,3}|d{1,2}|yy|yyyy)(?:[-/. ](?:m{1,3}|d{1,2}|yy|yyyy)){1,2}\b", re.I
)

# The length of a watch, in a header such as Sockeye (10 min).
MINUTES = re.compile(r"(?<![\d.])(\d\d?)[ _-]?min(?:ute)?s?(?![a-z])", re.I)

# Age 1.2, X1.2, A4, R1_2, Returns age 4, Age 1.2 return.
_AGE = re.compile(
    r"(?P<returns>(?:brood[\s_]*)?(?:returns?|recruits?)|r)?[\s_.-]*(?:(?P<age>age|a)|x|p)?[\s_.-]*"
    r"(?P<years>\d)(?:[.,_](?P<ocean>\d))?[\s_]*(?P<after>returns?|recruits?)?\(?%?\)?",
    re.I,
)

_SPECIES_WIDE = (*PASSAGE, "interview", "visual_survey")
# The kinds of count that a table has a place for. Any other must not be added to its count.
_COUNT_TYPES = {
    "interview": set[str](),
    "visual_survey": {"carcass", "mortality"},
    "passage_count": {"downstream"},
}


@dataclass(frozen=True)
class Meaning:
    """`rank` settles which of two headers is the column: the lower, the surer."""

    column: str
    rank: int = 0
    # The year, age, quantity, bank or type of length that the header names.
    detail: str | None = None
    species: str | None = None
    stage: str | None = None
    count_type: str | None = None
    # A key of [count_words], or "unclear"; for a quantity, which part of the figure.
    role: str | None = None


UNKNOWN = Meaning("<unknown>")


@lru_cache(maxsize=8192)
def meaning_of(header: str, table: str, vocabulary: Vocabulary) -> Meaning | None:
    if len(header) > 120:
        return None
    text = DATE_FORM.sub(" ", header)
    if table in PASSAGE and MINUTES.search(text):
        rest = re.sub(r"\b(per|in|each|first|hour|hr)\b", " ", MINUTES.sub(" ", text), flags=re.I)
        found = meaning_of(rest, table, vocabulary) if vocabulary.split(rest) else Meaning("count")
        if found and found.column in (FISH, "count"):
            return replace(found, rank=found.rank + 100)
    words = vocabulary.split(text) or (("date",) if text != header else ())
    if not words:
        return None
    if exact := _listed(words, table, vocabulary):
        return exact
    wide = None
    if table in _SPECIES_WIDE:
        wide = _year(words, table, vocabulary) or _fish(words, table, vocabulary)
    elif table == "annual_record":
        wide = _annual(header, words, vocabulary)
    elif "length_mm" in KINDS[table]:
        wide = _length(words, vocabulary)
    if wide and wide.role != "unclear":
        return wide
    return next(_near(text, words, table, vocabulary), None) or wide


def count_named(words: Iterable[str], table: str, vocabulary: Vocabulary) -> Meaning | None:
    """The fish that the rest of a header names, where its other words show it to be a count."""
    fish = _fish((*words, "count"), table, vocabulary, bare=True)
    return fish if fish and fish.column == FISH else None


def unit_in(header: str, column: str, vocabulary: Vocabulary) -> str | None:
    """The last unit named, so that "Length in mm" is not in inches."""
    units = vocabulary.phrases("units")
    named = [units[word][0] for word in vocabulary.split(header) if word in units]
    return next((unit for unit in reversed(named) if unit in UNITS.get(column, ())), None)


def _listed(words: Words, table: str, vocabulary: Vocabulary) -> Meaning | None:
    key = "".join(words)
    if found := vocabulary.phrases("headers", table).get(key):
        # A table's own spellings come after those that all tables share.
        shared = len(vocabulary.section("headers", "any").get(found[0], ()))
        return Meaning(found[0], found[1] + (shared if found[1] > 1 else 0))
    found = vocabulary.phrases("headers", "any").get(key)
    return Meaning(*found) if found and found[0] in (*KINDS[table], UNUSED) else None


def _near(text: str, words: Words, table: str, vocabulary: Vocabulary) -> Iterator[Meaning]:
    """The header less its filler, unit or brackets; its two words swapped; then by a pattern."""
    units, filler = vocabulary.phrases("units"), vocabulary.words("filler")
    lean = tuple(word for word in words if word not in filler)
    if lean and (found := _listed(lean, table, vocabulary)):
        yield replace(found, rank=found.rank + 100)
    bare = tuple(word for word in lean if word not in units)
    for form in (bare, bare[::-1]) if len(bare) == 2 and "number" not in bare else (bare,):
        found = _listed(form, table, vocabulary) if form else None
        if found and (bare == lean or unit_in(text, found.column, vocabulary)):
            yield replace(found, rank=found.rank + (0 if bare != lean else 200))
    outside = vocabulary.split(re.sub(r"[(\[].*[)\]]", " ", text))
    found = _listed(outside, table, vocabulary) if outside else None
    if found and KINDS[table].get(found.column) not in NUMERIC:
        yield replace(found, rank=found.rank + 300)
    patterns = [
        (column, " ".join(vocabulary.split(spelling)))
        for section in (table, "any")
        for column, spellings in vocabulary.section("headers", section).items()
        for spelling in spellings
        if "*" in spelling and column in (*KINDS[table], UNUSED)
    ]
    for column, pattern in sorted(patterns, key=lambda entry: entry[0] != UNUSED):
        if fnmatchcase(" ".join(words), pattern):
            yield Meaning(column, LOOSE)


def _length(words: Words, vocabulary: Vocabulary) -> Meaning | None:
    """A length, and its type where the header gives one: "MEF (mm)", "length_me_fork"."""
    units = vocabulary.phrases("units")
    asides = ("length", "average", "fish", "in")
    rest = [
        w for w in words if w not in asides and units.get(w, ("",))[0] not in UNITS["length_mm"]
    ]
    rank = 50 * ("average" in words)
    if not rest:
        return Meaning("length_mm", rank + 10) if "length" in words else None
    kind = vocabulary.phrases("codes", "length_type").get("".join(rest), ("unknown",))[0]
    if kind == "unknown" or rest[0].isdigit() or (rest == ["total"] and "length" not in words):
        return None
    order = list(vocabulary.section("codes", "length_type"))
    return Meaning("length_mm", rank + 2 + order.index(kind), kind)


def _year(words: Words, table: str, vocabulary: Vocabulary) -> Meaning | None:
    years = [w for w in words if len(w) == 4 and w.isdigit() and FIRST_YEAR <= int(w) <= LAST_YEAR]
    if table in ("interview", "passage_count") or len(years) != 1:
        return None
    # R puts an X before a header that is a number, and a spreadsheet .0 after it.
    rest = tuple(word for word in words if word not in (years[0], "x", "y", "year", "0"))
    fish = count_named(rest, table, vocabulary)
    if fish is None or fish.role not in (None, "total"):
        return None
    return replace(fish, column=YEAR, detail=years[0], role=None)


def _fish(words: Words, table: str, vocabulary: Vocabulary, bare: bool = False) -> Meaning | None:
    """A count of one kind of fish: "Sockeye", "coho jacks", "Steelhead down", "sock_cum"."""
    said: dict[str, set[str]] = defaultdict(set)
    unknown, named_in_full = False, False
    for key, meaning, phrase in _phrases(_parted(words, vocabulary), vocabulary, table):
        if key:
            said[key].add(meaning)
        unknown |= not key
        named_in_full |= key == "species" and len(phrase) > 3
    if "kelt" in said["stage"] and not said["count_type"] - {"counted"}:
        said["count_type"].add("downstream")
    if table not in PASSAGE:
        said["role"] |= {"other"} if "smolt" in said["stage"] else set()
        said["stage"] -= set(NOT_OF_THE_RUN)
    roles = said["role"] - {"neutral", "caught", "kept" if table == "interview" else ""}
    types = said["count_type"] - {"counted"}
    if len(roles) > 1 or "daily" in words:
        roles -= {"total"}
    named = said["species"] | said["stage"] | said["station"]
    if len(said["species"]) > 1 or not (bare or named or types or roles):
        return None
    if roles & {"other", "kept", "released"} or (unknown and not named_in_full):
        return Meaning(UNUSED) if named_in_full else None
    if "cumulative" in roles and len(roles) > 1:
        return Meaning(UNUSED)
    if types - _COUNT_TYPES.get(table, types):
        if not said["species"]:
            return None
        unknown, types = True, set()
    if unknown or max(len(roles), len(types), len(said["stage"]), len(said["station"])) > 1:
        roles = {"unclear"}
    return Meaning(
        FISH,
        rank=int("caught" in said["role"]),
        detail=min(said["station"], default=None),
        species=min(said["species"], default=None),
        stage=min(said["stage"], default=None),
        count_type=min(types, default=None),
        role=min(roles, default=None),
    )


def _parted(words: Words, vocabulary: Vocabulary) -> Words:
    """Parts a species from a word that is run on to it, as in "cohojacks"."""
    species = vocabulary.phrases("codes", "species")
    parted: list[str] = []
    for word in words:
        halves = (
            pair
            for cut in range(3, len(word) - 2)
            for pair in [(word[:cut], word[cut:])]
            if any(len(half) > 3 and half in species for half in pair)
            and all(key for key, _, _ in _phrases(pair, vocabulary))
        )
        parted += (word,) if word in species else next(halves, (word,))
    return tuple(parted)


def _phrases(
    words: Words, vocabulary: Vocabulary, table: str = ""
) -> Iterator[tuple[str | None, str, str]]:
    """(what it tells, meaning, phrase) for the longest known phrases; None for an unknown word."""
    sections = (
        ("station", vocabulary.phrases("codes", "station") if table == "passage_count" else {}),
        ("species", vocabulary.phrases("codes", "species")),
        ("role", vocabulary.phrases("count_words")),
        ("stage", vocabulary.phrases("codes", "stage")),
        ("count_type", vocabulary.phrases("codes", "count_type")),
    )
    start = 0
    while start < len(words):
        matches = (
            (end, key, phrases[phrase][0], phrase)
            for end in range(min(len(words), start + 4), start, -1)
            for key, phrases in sections
            if (phrase := "".join(words[start:end])) in phrases
            and phrase not in ("a", "ad")  # as likely to be a shift or an adipose clip
            and phrases[phrase][0] not in ("zero", "closed", "not_counted")
        )
        if match := next(matches, None):
            start = match[0]
            yield match[1:]
        else:
            # m is male or marked, which the headers beside it must settle.
            yield ("role" if words[start] == "m" else None), words[start], words[start]
            start += 1


def _annual(header: str, words: Words, vocabulary: Vocabulary) -> Meaning | None:
    if age := _AGE.fullmatch(header):
        role = "returns" if age["returns"] or age["after"] else None
        if age["ocean"]:
            return Meaning(AGE, detail=f"{age['years']}.{age['ocean']}", role=role)
        if age["years"] != "0" and (role or age["age"]):
            return Meaning(AGE, detail=age["years"], role=role)
    quantities, names = vocabulary.phrases("quantities"), vocabulary.phrases("codes", "species")
    named = {names[word][0] for word in words if word in names and len(word) > 3}
    species = named.pop() if len(named) == 1 else None
    if species:
        words = tuple(word for word in words if word not in names and word != "salmon")
    for cut in range(len(words), 0, -1):
        if found := quantities.get("".join(words[:cut])):
            rest = tuple(word for word in words[cut:] if word not in ("percent", "count", "number"))
            if "percent" in words and not rest and found[0] != "harvest_rate":
                return None
            part = _listed(rest, "annual_record", vocabulary) if rest else Meaning("value")
            if part and part.column in (*PARTS_OF_A_FIGURE, "value"):
                return Meaning(QUANTITY, found[1], found[0], species, role=part.column)
    return None
