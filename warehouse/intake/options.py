"""The options of a load."""

import re
from pathlib import Path
from typing import Any

from pydantic import Field, ValidationError, field_validator

from warehouse.errors import UsageError
from warehouse.settings.files import Rules

SITE_KEY = re.compile(r"[a-z0-9][a-z0-9-]*")
FIRST_YEAR, LAST_YEAR = 1800, 2200

_FLAGS = {"constants": "constant", "codes": "code", "units": "unit"}


class FileOptions(Rules):
    """How to read files that are loaded alone. `species` also narrows season folders."""

    site: str | None = None
    year: int | None = Field(default=None, ge=FIRST_YEAR, le=LAST_YEAR)
    corrections: Path | None = None
    # The folder that holds the warehouse, and perhaps a vocabulary.toml.
    project: Path | None = None
    # The target species that the warehouse holds for the site, for rows that name none.
    target: str | None = None

    def __init__(self, **options: Any) -> None:
        try:
            super().__init__(**{key: value for key, value in options.items() if value is not None})
        except ValidationError as error:
            fault = error.errors()[0]
            why = fault["msg"].removeprefix("Value error, ")
            raise UsageError(f"{flag(str(fault['loc'][0]))} {fault['input']}: {why}.") from None

    @field_validator("site")
    @classmethod
    def _is_key(cls, site: str) -> str:
        if not SITE_KEY.fullmatch(site):
            raise ValueError("a site key has only lower-case letters, digits and hyphens")
        return site

    def setting(self, key: str, *path_and_value: str | int | bool | list[str]) -> str:
        *path, value = path_and_value
        if value is True:
            return f"`{flag(key)}`"
        text = "+".join(value) if isinstance(value, list) else str(value)
        if path:
            text = f"{':'.join(str(step) for step in path)}={text}"
        if not re.fullmatch(r"[\w=:+.-]+", text):
            text = f'"{text}"'
        return f"`{flag(key)} {text}`"


def flag(key: str) -> str:
    return "--" + _FLAGS.get(key, key).replace("_", "-")
