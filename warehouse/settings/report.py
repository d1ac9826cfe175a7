"""The report's front matter."""

from pydantic import Field

from warehouse.settings.base import Section


class Report(Section):
    """The title page of the annual report, and its Word styles."""

    title: str | None = None
    """Title; made from the site's name and the species by default."""
    authors: list[str] = Field(default=[])
    """Authors, in order."""
    organization: str | None = None
    """The agency, tribe or association that issues the report."""
    series: str | None = None
    """Series and number, as the title page prints them."""
    keywords: list[str] = Field(default=[])
    """Key words, printed under the abstract; the species, site and subjects by default."""
    reference_doc: str | None = None
    """Word document with the styles, from the season folder; report/reference.docx by default."""
