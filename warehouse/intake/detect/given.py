"""What is known of a file before it is opened."""

from dataclasses import dataclass
from datetime import date

from warehouse.intake.plan import Reason
from warehouse.intake.vocabulary import Vocabulary
from warehouse.settings import Season
from warehouse.settings.files import Rules

DEFAULT_SPECIES = "sockeye"


@dataclass(frozen=True)
class Given:
    path: str
    table: str
    rules: Rules
    vocabulary: Vocabulary
    site: str | None = None
    year: int | None = None
    # The species of rows that name none, and the only species to read.
    species: str | None = None
    only: str | None = None
    # None for a file that is loaded alone.
    season: Season | None = None
    table_reason: Reason = "declared"
    # The other declarations of the same file.
    others: tuple[Rules, ...] = ()
    is_corrected: bool = False
    # The days of the load's earlier lone files, with which this one may share a season.
    days: frozenset[date] = frozenset()
