"""The options of a load."""

from pathlib import Path
from typing import Any

from pydantic import Field, ValidationError, field_validator

from warehouse.errors import UsageError
from warehouse.intake.vocabulary.columns import FIRST_YEAR, LAST_YEAR
from warehouse.schema import SITE_KEY
from warehouse.settings.files import Rules
from warehouse.settings.spelling import Cell, flag, setting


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

    def setting(self, key: str, *path_and_value: Cell | list[str]) -> str:
        return f"`{setting(key, *path_and_value).flags()}`"
