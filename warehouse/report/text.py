"""Markdown that a document wrote, kept apart from text that came from data."""

import re
import string
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass

# Numeric entities, unlike backslashes, also hide shortcodes and inline code from Quarto's
# scanners. Pandoc would curl a quotation mark even as an entity, so those take a backslash.
_ESCAPES = {ord(mark): f"&#{ord(mark)};" for mark in string.punctuation if mark != ","}
_ESCAPES |= {ord(mark): "\\" + mark for mark in "'\""}
_SPACING = re.compile("[\x00-\x20\x7f-\x9f\u2028\u2029\ufffe\uffff]+")


@dataclass(frozen=True)
class Markdown:
    """Markup to place in the document as it stands. A plain `str` is always shown literally."""

    source: str

    def _repr_markdown_(self) -> str:
        return self.source

    def __bool__(self) -> bool:
        return bool(self.source.strip())


def one_line(text: str) -> str:
    """Replace line breaks and control characters, which Word refuses, with single spaces."""
    return _SPACING.sub(" ", text).strip(" ")


def as_markdown(value: object) -> str:
    """Give a helper's own Markdown, or any other value as literal text."""
    if value is None:
        return ""
    if hasattr(value, "_repr_markdown_"):
        return str(value._repr_markdown_())
    return _SPACING.sub(" ", str(value)).translate(_ESCAPES)


def markdown(template: str, /, *values: object, **named: object) -> Markdown:
    """Fill the `{}` fields of a Markdown template. The values appear literally."""
    return Markdown(
        template.format(
            *map(as_markdown, values), **{key: as_markdown(value) for key, value in named.items()}
        )
    )


def paragraphs(*parts: object) -> Markdown:
    """Set each part that is not empty as a block of its own."""
    return Markdown("\n\n".join(as_markdown(part).strip() for part in parts if part) + "\n")


def sentences(*parts: object) -> Markdown:
    """Run the parts that are not empty together as one paragraph."""
    return Markdown(" ".join(as_markdown(part).strip() for part in parts if part))


def series(items: Iterable[object]) -> str:
    """Join items as in a sentence: "a", "a and b", "a, b, and c"."""
    words = [str(item) for item in items]
    if len(words) < 3:
        return " and ".join(words)
    return f"{', '.join(words[:-1])}, and {words[-1]}"


def capital(text: str) -> str:
    """Raise the first letter and leave the rest alone."""
    return text[:1].upper() + text[1:]


def sentence(text: str | None) -> str:
    """Give a note a capital and a full stop."""
    words = one_line(text or "")
    return capital(words) + ("" if words.endswith((".", "?", "!")) else ".") if words else ""


def slug(text: str) -> str:
    """Reduce a name to the letters, digits and hyphens that a label may hold."""
    plain = unicodedata.normalize("NFKD", text).encode("ascii", "ignore").decode("ascii")
    return "-".join(re.findall("[a-z0-9]+", plain.lower()))
