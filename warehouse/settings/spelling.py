"""One setting for a file, and how a user writes it: in season.toml, or as a flag."""

import datetime
import json
import re
import shlex
from collections.abc import Iterable
from dataclasses import dataclass, replace

Cell = str | bool | int | float | datetime.date

# The values of these keys gather in a list. Under any other, the last value holds.
LISTS = ("ignore", "missing", "fill_down", "where")
_FLAGS = {"constants": "constant", "codes": "code", "units": "unit"}
_OPPOSITES = {"blank_is_zero": "blank_is_unknown"}


@dataclass(frozen=True)
class Setting:
    """`codes.sex.3 = "female"` has the key codes, the path (sex, 3) and the value female."""

    key: str
    path: tuple[str, ...]
    value: Cell | tuple[Cell, ...]

    @property
    def values(self) -> tuple[Cell, ...]:
        return self.value if isinstance(self.value, tuple) else (self.value,)

    def toml(self) -> str:
        names = (n if re.fullmatch(r"[A-Za-z0-9_-]+", n) else _toml(n) for n in self.path)
        value = ", ".join(map(_toml, self.values))
        listed = isinstance(self.value, tuple) or (self.key in LISTS and not self.path)
        return f"{'.'.join((self.key, *names))} = {f'[{value}]' if listed else value}"

    def flags(self) -> str:
        if isinstance(self.value, bool) and not self.path:
            return flag(self.key if self.value else _OPPOSITES[self.key])
        texts = [str(value) for value in self.values]
        lead = f"{':'.join(self.path)}=" if self.path else ""
        words = [lead + text for text in (texts if self.key in LISTS else ["+".join(texts)])]
        return " ".join(f"{flag(self.key)}{'=' if w[:1] == '-' else ' '}{quoted(w)}" for w in words)


@dataclass(frozen=True)
class Choice:
    """One answer to a question. `when` is the clause that ends in ", give ..."."""

    when: str
    settings: tuple[Setting, ...]
    # True where the value is a word in capitals, for the user to replace.
    is_template: bool = False


def setting(key: str, *path_and_value: Cell | list[str]) -> Setting:
    *path, value = path_and_value
    if isinstance(value, list):
        return Setting(key, tuple(map(str, path)), value[0] if len(value) == 1 else tuple(value))
    return Setting(key, tuple(map(str, path)), value)


def choice(when: str, key: str, *path_and_value: Cell | list[str]) -> Choice:
    return Choice(when, (setting(key, *path_and_value),))


def template(when: str, key: str, *path_and_value: Cell) -> Choice:
    return replace(choice(when, key, *path_and_value), is_template=True)


def merged(settings: Iterable[Setting]) -> tuple[Setting, ...]:
    """One setting for each key and path."""
    found: dict[tuple[str, ...], Setting] = {}
    for new in settings:
        old = found.get((new.key, *new.path))
        if old and new.key in LISTS:
            new = replace(old, value=tuple(dict.fromkeys(old.values + new.values)))
        found[new.key, *new.path] = new
    return tuple(found.values())


def mend(advice: str, choices: Iterable[Choice], as_flags: bool) -> str:
    """Advice and choices in sentences, with the settings as this user would write them."""
    sentences = []
    for each in choices:
        spelt = (f"`{s.flags() if as_flags else s.toml()}`" for s in merged(each.settings))
        sentences.append(f"{each.when}, give {' and '.join(spelt)}.")
    if sentences and not as_flags:
        sentences.append("Write it under the file's [[file]] in season.toml.")
    return " ".join(filter(None, [advice, *sentences]))


def flag(key: str) -> str:
    return "--" + _FLAGS.get(key, key).replace("_", "-")


def quoted(word: str) -> str:
    """A word of a command line. Double quotes suit every shell, where nothing in them is live."""
    if re.fullmatch(r"[\w=:+./-]+", word):
        return word
    return shlex.quote(word) if re.search(r'[$`"\\!%]', word) else f'"{word}"'


def _toml(value: Cell) -> str:
    if isinstance(value, datetime.date):
        return value.isoformat()
    return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")
