"""From field files to typed rows, in stages.

`open` turns bytes into grids of text, `detect` makes a `plan` of each grid, and `apply` carries the
plan out. `staging` takes a load's folders and files through the three.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from warehouse.intake.options import FileOptions
    from warehouse.intake.staging import stage

__all__ = ["FileOptions", "stage"]

_HOMES = {"FileOptions": "options", "stage": "staging"}


def __getattr__(name: str) -> Any:
    # Imported on first use, so that code which needs only the vocabulary loads no reader.
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)
