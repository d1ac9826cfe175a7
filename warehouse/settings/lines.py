"""Where a key stands in a TOML file, since tomllib keeps no positions."""

import re

Location = tuple[str | int, ...]

_KEY = r"""(?:[\w-]+|"[^"]*"|'[^']*')"""
_DOTTED = rf"{_KEY}(?:\s*\.\s*{_KEY})*"


def line_of(at: Location, text: str) -> int | None:
    """The line of a key, or of the nearest thing that holds it."""
    lines: dict[Location, int] = {}
    counts: dict[Location, int] = {}
    table: Location = ()
    text = re.sub(r'''""".*?"""''', lambda m: "\n" * m[0].count("\n"), text, flags=re.DOTALL)
    for number, line in enumerate(text.split("\n"), 1):
        found = re.match(rf"\s*(\[\[?)\s*({_DOTTED})\s*\]\]?\s*(#|$)|\s*()({_DOTTED})\s*=", line)
        if not found:
            continue
        path: Location = () if found[1] else table
        keys = [key.strip("\"'") for key in re.findall(_KEY, found[2] or found[5])]
        for depth, key in enumerate(keys, 1):
            path = (*path, key)
            lines.setdefault(path, number)
            if found[1] == "[[" and depth == len(keys):
                counts[path] = counts.get(path, -1) + 1
            if path in counts:
                path = (*path, counts[path])
                lines.setdefault(path, number)
        table = path if found[1] else table
    return next((lines[at[:n]] for n in range(len(at), 0, -1) if at[:n] in lines), None)
