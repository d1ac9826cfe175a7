"""The fault that stops one report."""

from warehouse.errors import WeirhouseError


class RenderError(WeirhouseError):
    """A document could not be rendered."""
