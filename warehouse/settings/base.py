"""What every part of season.toml has in common."""

from pydantic import BaseModel, ConfigDict


class Section(BaseModel):
    """A table of settings that refuses keys it does not know."""

    model_config = ConfigDict(extra="forbid", use_attribute_docstrings=True)
