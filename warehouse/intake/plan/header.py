"""A sheet's headers, and the names by which a setting picks one out."""

import re
from dataclasses import dataclass
from functools import cached_property

from warehouse.intake.vocabulary import code_key
from warehouse.phrases import column_letters


@dataclass(frozen=True)
class Header:
    """`line` has the names. A row of groups above it, or of units below, makes a longer span."""

    first_line: int
    line: int
    last_line: int
    labels: tuple[str, ...]

    def find(self, name: str) -> list[int]:
        """Columns by their header; `Count#2` is the second Count, and `column C` the third."""
        for key in (str.strip, code_key):
            if found := [i for i, label in enumerate(self.labels) if key(label) == key(name)]:
                return found
        if numbered := re.fullmatch(r"(.+)#([1-9]\d{0,3})", name):
            return self.find(numbered[1])[int(numbered[2]) - 1 :][:1]
        return [i for i in range(len(self.labels)) if place(i).lower() == name.lower()]

    @cached_property
    def names(self) -> tuple[str, ...]:
        """For each column, what `find` takes for it and for no other."""
        names = []
        for index, label in enumerate(self.labels):
            if label and self.labels.count(label) > 1:
                label += f"#{self.labels[: index + 1].count(label)}"
            names.append(label or place(index))
        return tuple(names)


def place(index: int) -> str:
    return f"column {column_letters(index)}"
