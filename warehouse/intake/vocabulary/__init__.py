"""The words that headers and codes are recognised by: the product's, and a project's own."""

import re
import tomllib
import unicodedata
from collections.abc import Iterable, Iterator
from fnmatch import fnmatchcase
from functools import cache, cached_property, lru_cache
from importlib.resources import files
from typing import Any

from warehouse.errors import UsageError
from warehouse.intake.faults import FileFault, nearest
from warehouse.intake.vocabulary.columns import KINDS
from warehouse.schema import FIELD_TABLES

Words = tuple[str, ...]
# Code tables to which a project may add meanings as well as spellings.
_OPEN = (("codes", "species"), ("codes", "gear"), ("codes", "fishery"), ("quantities",))
_OF_HEADERS = ("headers", "count_words", "trap_words", "spread_words", "signs", "unread")
_CAMEL = re.compile(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})")
_WORD = re.compile(r"[^\W\d_]+|\d+|\*")


def plain(text: str) -> str:
    """Text without accents or compatibility forms."""
    if text.isascii():
        return text
    return "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))


@lru_cache(maxsize=4096)
def code_key(text: str, is_pattern: bool = False) -> str:
    """What the spellings of a code share: `01`, `1` and `1.0`; `L Jck` and `l-jck.`."""
    text = plain(text).strip().casefold()
    if number := re.fullmatch(r"(-?)0*(\d+)(?:\.0+)?", text):
        return number[1] + number[2]
    return " ".join(re.findall(r"(?:[^\W_]|\*)+" if is_pattern else r"[^\W_]+", text)) or text


def table_named(name: str) -> str | None:
    """The table of weir_daily, Weir Daily or weir_daily-upper."""
    key = name.partition("-")[0].lower().replace(" ", "_")
    return key if key in FIELD_TABLES else "interview" if names_daily_harvest(name) else None


def names_daily_harvest(name: str) -> bool:
    """Whether a file or sheet is named as the whole catch of each day would be."""
    return bool(re.search(r"\b(harvest (by day|daily)|daily harvest)\b", code_key(name)))


class Vocabulary:
    """Lists of spellings under their meanings, indexed for look-up."""

    def __init__(self, data: dict[str, Any]) -> None:
        self.data = data
        self._long_forms = {
            short: word for word, shorts in data["abbreviations"].items() for short in shorts
        }
        self._indexes: dict[tuple[str, ...], Any] = {}

    @cached_property
    def without_headers(self) -> "Vocabulary":
        """The words that cells are read by, and none that tell what a header means."""
        data, project = (
            {key: words for key, words in each.items() if key not in _OF_HEADERS}
            for each in (self.data, self.section("project"))
        )
        return Vocabulary(data | {"project": project})

    def split(self, header: str) -> Words:
        """The words of a header, in lower case and with abbreviations spelt out."""
        text = _CAMEL.sub(" ", plain(header)).casefold()
        text = text.replace("#", " number ").replace("%", " percent ")
        return tuple(self._long_forms.get(word, word) for word in _WORD.findall(text))

    def among(self, header: str, phrases: Iterable[str]) -> list[str]:
        """The phrases whose words a header has, in their order."""
        words = f" {' '.join(self.split(header))} "
        return [phrase for phrase in phrases if f" {phrase.lower()} " in words]

    def words(self, name: str) -> frozenset[str]:
        """A list of [words], as code keys."""
        if ("words", name) not in self._indexes:
            self._indexes["words", name] = frozenset(
                code_key(w, True) for w in self.data["words"][name]
            )
        found: frozenset[str] = self._indexes["words", name]
        return found

    def has(self, name: str, text: str) -> bool:
        """Whether a list of [words] holds the text, or a pattern that fits it."""
        if ("has", name) not in self._indexes:
            patterns = (re.escape(word).replace(r"\*", ".*") for word in self.words(name))
            self._indexes["has", name] = re.compile("|".join(patterns))
        return bool(self._indexes["has", name].fullmatch(code_key(text)))

    def is_summary(self, text: str) -> bool:
        """Whether it labels a figure that is worked out from others, as Total and Mean do."""
        return self.has("totals", text) or self.has("summaries", text)

    def meaning(self, text: str, *section: str) -> str | None:
        """The meaning of a code, as in meaning("02", "codes", "sex")."""
        if section not in self._indexes:
            index = {code_key(text, True): name for name, _, text in self._entries(section)}
            self._indexes[section] = index, [key for key in index if "*" in key]
        index, patterns = self._indexes[section]
        key = code_key(text)
        if key not in index:
            key = next((pattern for pattern in patterns if fnmatchcase(key, pattern)), key)
        found: str | None = index.get(key)
        return found

    def species(self, text: str) -> tuple[str | None, str | None]:
        """(species, stage) of "420", "Sockeye Salmon", "General dolly varden" or "Coho jack"."""
        if species := self.meaning(text, "codes", "species"):
            return species, self.meaning(text, "codes", "stage")
        asides = {"salmon", "general", *self.words("runs")}
        words = [word for word in code_key(text).split() if word not in asides]
        stages = {w: s for w in words if len(w) > 2 and (s := self.meaning(w, "codes", "stage"))}
        words = [word for word in words if word not in stages]
        # "420 Sockeye" and "Red (sockeye)" say it twice.
        each = {self.meaning(word, "codes", "species") for word in words}
        species = self.meaning(" ".join(words), "codes", "species")
        return species or (each.pop() if len(each) == 1 else None), min(
            stages.values(), default=None
        )

    def run(self, text: str) -> str | None:
        """The run in "Spring Chinook" or "Sockeye - Late Run"."""
        runs = [self.meaning(word, "codes", "run") for word in code_key(text).split()]
        return " ".join(filter(None, runs)) or None

    def species_spelt_out(self, text: str) -> str | None:
        """As `species`, but not by a code or a nickname, which could be anything else."""
        species = self.species(text)[0]
        return species if species and species.split()[0] in self.split(text) else None

    def named_species(self, name: str) -> str:
        """A species that a user names. One that is all but a known name is taken for a slip."""
        species = self.species(name)[0] or name.strip().lower()
        known = self.section("codes", "species")
        if species not in known and ((near := nearest(species, known, 0.8)) or not species):
            raise UsageError(f'"{name}" is not a known species. Did you mean {near or "sockeye"}?')
        return species

    def phrases(self, *section: str) -> dict[str, tuple[str, int]]:
        """A section for reading headers: words run together -> (meaning, place in its list)."""
        if ("phrases", *section) not in self._indexes:
            self._indexes["phrases", *section] = {
                "".join(self.split(spelling)): (name, place)
                for name, place, spelling in self._entries(section)
            }
        found: dict[str, tuple[str, int]] = self._indexes["phrases", *section]
        return found

    def section(self, *path: str) -> dict[str, list[str]]:
        data = self.data
        for step in path:
            data = data.get(step, {})
        return data

    def _entries(self, path: tuple[str, ...]) -> Iterator[tuple[str, int, str]]:
        """Later entries win: the product's spellings, then the meanings, then a project's."""
        section = self.section(*path)
        for name, spellings in section.items():
            for place in reversed(range(len(spellings))):
                yield name, place + 2, spellings[place]
        yield from ((name, 0, name) for name in section)
        for name, spellings in self.section("project", *path).items():
            yield from ((name, 1, spelling) for spelling in spellings)

    def extended(self, additions: dict[str, Any]) -> "Vocabulary":
        """This vocabulary with a project's. Raises FileFault for a part that has no meaning."""
        return Vocabulary(_merge(self.data, additions, ()) | {"project": additions})


@cache
def built_in() -> Vocabulary:
    data: dict[str, Any] = {}
    for name in ("headers.toml", "codes.toml", "layout.toml", "signs.toml"):
        data |= tomllib.loads((files(__name__) / name).read_text(encoding="utf-8"))
    for table, kinds in KINDS.items():
        data["headers"][table] = {name: [] for name in kinds} | data["headers"].get(table, {})
    return Vocabulary(data)


def _merge(base: dict[str, Any], more: dict[str, Any], path: tuple[str, ...]) -> dict[str, Any]:
    merged = dict(base)
    for key, value in more.items():
        name = ".".join((*path, key))
        if key not in base and path not in _OPEN:
            near = nearest(key, base)
            mend = f"Did you mean {near}?" if near else f"Use one of: {', '.join(base)}."
            raise FileFault("vocabulary_file", f"{name} is not part of the vocabulary.", mend)
        known = base.get(key, [])
        if isinstance(known, dict) and isinstance(value, dict):
            merged[key] = _merge(known, value, (*path, key))
        elif isinstance(known, dict):
            raise FileFault("vocabulary_file", f"{name} is a section.", f"Write it as [{name}].")
        elif isinstance(value, list) and all(isinstance(word, str) for word in value):
            merged[key] = [*known, *value]
        else:
            mend = f'Write it as {key} = ["a spelling", "another"].'
            raise FileFault("vocabulary_file", f"{name} is not a list of words.", mend)
    return merged
