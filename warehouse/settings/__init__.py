"""The settings of season.toml."""

import datetime

from pydantic import Field

from warehouse.settings.base import Section
from warehouse.settings.caveats import Accept
from warehouse.settings.controls import ControlTotal
from warehouse.settings.escapement import Escapement, Objective, Survey
from warehouse.settings.files import FileDeclaration
from warehouse.settings.goals import Goal
from warehouse.settings.harvest import Harvest
from warehouse.settings.history import History
from warehouse.settings.passage import Passage
from warehouse.settings.report import Report
from warehouse.settings.shares import Ages, Otoliths
from warehouse.settings.studies import Study
from warehouse.settings.weir import Weir


class Season(Section):
    """A site's year, and the biologist's decisions about it."""

    site: str = Field(pattern=r"^[a-z0-9][a-z0-9-]*$")
    """Key of the site: lower case, digits and hyphens."""
    year: int
    """Year of the season."""
    name: str | None = None
    """Name of the site as the report prints it; the key by default."""
    species: str = "sockeye"
    """The target species, and the default for files that name none."""
    start: datetime.date | None = None
    """First day of the season; 1 January by default."""
    end: datetime.date | None = None
    """Last day of the season; 31 December by default."""
    finished: bool | None = None
    """Whether the field work is over. By default the site's latest season is taken to be under way,
    and its figures provisional, if its count or its interviews stop before the run does."""
    simulated: bool = False
    """True where the records come from a simulation."""
    citation: str | None = None
    """The publication that the records were taken from."""
    notes: list[str] = []
    """Remarks on the data, printed with the report's data-quality notes."""
    seed: int | None = None
    """Seed of every bootstrap; a fixed one by default."""
    replicates: int | None = Field(default=None, ge=100, le=1_000_000)
    """Replicates of every bootstrap; each estimator's own number by default."""

    file: list[FileDeclaration] = []
    control_total: list[ControlTotal] = []
    weir: Weir = Weir()
    passage: Passage = Passage()
    harvest: Harvest = Harvest()
    ages: Ages = Ages()
    otoliths: Otoliths = Otoliths()
    study: list[Study] = []
    survey: Survey = Survey()
    escapement: Escapement = Escapement()
    objective: list[Objective] = []
    goal: list[Goal] = []
    accept: list[Accept] = []
    history: History = History()
    report: Report = Report()
