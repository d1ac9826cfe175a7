"""Weirhouse: a SQL warehouse and report generator for salmon stock assessment.

`warehouse.commands` has a function for every command. The commonest are here too.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from warehouse.version import __version__

if TYPE_CHECKING:
    from warehouse.loading import check, load
    from warehouse.store.opening import connect

__all__ = ["__version__", "check", "connect", "load"]

_HOMES = {"check": "loading", "load": "loading", "connect": "store.opening"}


def __getattr__(name: str) -> Any:
    # Imported on first use, so that `weirhouse --help` waits for none of them.
    if name not in _HOMES:
        raise AttributeError(f"module 'warehouse' has no attribute {name!r}")
    return getattr(import_module(f"warehouse.{_HOMES[name]}"), name)
