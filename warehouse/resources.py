"""Where the product's SQL, suites, documents and examples are."""

from pathlib import Path
from typing import Literal

_PACKAGE = Path(__file__).resolve().parent


def folder(name: Literal["sql", "expectations", "reports", "examples"]) -> Path:
    """Inside the package when installed from a wheel, and beside it in a checkout."""
    packaged = _PACKAGE / "data" / name
    return packaged if packaged.is_dir() else _PACKAGE.parent / name
