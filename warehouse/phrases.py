"""Lists and numbers in a sentence."""

from collections.abc import Iterable


def listed(words: Iterable[object], most: int = 8, last: str = "and") -> str:
    """Words for a sentence: a, b and c."""
    items = [str(word) for word in words]
    if len(items) > most:
        items = [*items[:most], f"{len(items) - most:,} more"]
    return f" {last} ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
