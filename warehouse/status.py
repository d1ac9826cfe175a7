"""Where a run stands on a day. The sums are in the view inseason_day."""

import datetime
import textwrap
from dataclasses import dataclass, fields

from duckdb import DuckDBPyConnection

from warehouse.defaults import WAIT
from warehouse.errors import UsageError
from warehouse.store.opening import StrPath, reader


@dataclass(frozen=True)
class Status:
    """A row of inseason_day, with the site's name. None is unknown."""

    site: str
    name: str
    simulated: bool
    year: int
    species: str
    date: datetime.date
    counted_through: datetime.date | None
    count_to_date: float | None
    days_missed: int | None
    harvest_to_date: float | None
    harvest_incomplete: bool
    harvest_confidential: bool
    earlier_years: int | None
    mean_share: float | None
    earlier_mean_count: float | None
    projected: float | None
    projected_low: float | None
    projected_high: float | None
    goal_low: float | None
    goal_high: float | None
    goal_kind: str | None
    outlook: str | None
    status: str
    note: str | None
    adults_only: bool | None = None
    toward_goal: float | None = None

    def text(self) -> str:
        title = f"{self.name}, {self.species}, as of {self.date}"
        lines = {
            "Count to date": self._count(),
            "Earlier years": self._earlier_years(),
            "Harvest to date": self._harvest(),
            "Projected count": self._projection(),
            "Goal": self._goal(),
            "Toward the goal": self._toward_goal(),
            "Outlook": self.outlook,
            "Caution" if self.status == "caution" else "Note": self.note,
        }
        body = (
            textwrap.fill(f"{label:17}{words}", 88, subsequent_indent=" " * 17)
            for label, words in lines.items()
            if words
        )
        text = "\n".join([title + (" (simulated data)" if self.simulated else ""), "", *body])
        # Names are the user's own, and a terminal would obey a control character in one.
        return "".join(c if c == "\n" or c.isprintable() else " " for c in text)

    def _count(self) -> str:
        if self.count_to_date is None:
            return "none"
        behind = self.counted_through != self.date
        return f"{self.count_to_date:,.0f}" + (
            f" (last counted on {self.counted_through})" if behind else ""
        )

    def _earlier_years(self) -> str | None:
        if self.mean_share is None:
            return None
        years = "1 year" if self.earlier_years == 1 else f"mean of {self.earlier_years} years"
        return f"{self.earlier_mean_count:,.0f} by then, {self.mean_share:.0%} of the run ({years})"

    def _harvest(self) -> str:
        if self.harvest_to_date is None:
            return "no interviews"
        words = f"{self.harvest_to_date:,.0f}"
        if self.harvest_incomplete:
            words += ", and more that the interviews cannot estimate"
        if self.harvest_confidential:
            words += " (too few parties to publish)"
        return words

    def _projection(self) -> str:
        if self.projected is None:
            return "none"
        limits = f"{self.projected_low:,.0f} to {self.projected_high:,.0f}"
        return f"{self.projected:,.0f} (80% interval {limits})"

    def _goal(self) -> str:
        if self.goal_low is None:
            return "none set"
        upper = "or more" if self.goal_high is None else f"to {self.goal_high:,.0f}"
        return f"{self.goal_low:,.0f} {upper}" + (f" ({self.goal_kind})" if self.goal_kind else "")

    def _toward_goal(self) -> str | None:
        if self.goal_low is None or self.toward_goal is None:
            return None
        if round(self.toward_goal) == round(self.count_to_date or 0):
            return None
        return f"{self.toward_goal:,.0f} {'adult ' if self.adults_only else ''}spawners so far"


def status(
    site: str,
    as_of: datetime.date | str | None = None,
    *,
    species: str | None = None,
    db: StrPath | None = None,
    wait: float = WAIT,
) -> Status:
    """The count, harvest and projected total of a run, from the records up to `as_of` alone.

    `as_of` is by default the site's last day with a weir count or an interview, and `species` the
    season's target.
    """
    with reader(db, wait) as connection:
        return read_status(connection, site, as_of, species)


def read_status(
    connection: DuckDBPyConnection,
    site: str,
    as_of: datetime.date | str | None = None,
    species: str | None = None,
) -> Status:
    """`status`, on a connection that is already open."""
    _require_site(connection, site)
    day = _last_day(connection, site) if as_of is None else _date(as_of)
    year, name, simulated, target = _season(connection, site, day)
    columns = [f.name for f in fields(Status) if f.name not in ("name", "simulated")]
    rows = connection.execute(
        f"select {', '.join(columns)} from inseason_day where site = ? and year = ? and date = ?",
        [site, year, day],
    ).fetchall()
    by_species = {row[columns.index("species")]: row for row in rows}
    wanted = target if species is None else species.strip().lower()
    if wanted not in by_species:
        raise UsageError(
            f"{site} has no records of {wanted!r}. It has: {', '.join(sorted(by_species))}."
        )
    values = dict(zip(columns, by_species[wanted], strict=True))
    return Status(name=name, simulated=simulated, **values)


def _date(day: datetime.date | str) -> datetime.date:
    if isinstance(day, datetime.datetime):
        return day.date()
    try:
        return datetime.date.fromisoformat(day) if isinstance(day, str) else day
    except ValueError:
        raise UsageError(f"{day!r} is not a date. Write it as 2024-07-31.") from None


def _require_site(connection: DuckDBPyConnection, site: str) -> None:
    sites = [s for (s,) in connection.execute("select distinct site from season").fetchall()]
    if site not in sites:
        known = ", ".join(sorted(sites)) or "none"
        raise UsageError(f"There is no season of a site called {site!r}. The sites are: {known}.")


def _last_day(connection: DuckDBPyConnection, site: str) -> datetime.date:
    ((day,),) = connection.execute(
        """
        select greatest(
            (select max(last_date) from weir_season where site = $site),
            (select max(coalesce(end_date, date)) from interview where site = $site)
        )
        """,
        {"site": site},
    ).fetchall()
    if not isinstance(day, datetime.date):
        raise UsageError(f"{site} has no weir counts or interviews. Load some, or give --as-of.")
    return day


def _season(
    connection: DuckDBPyConnection, site: str, day: datetime.date
) -> tuple[int, str, bool, str]:
    """The season that holds `day`: where two do, the latest whose count had begun."""
    found = connection.execute(
        """
        select season.year, name, simulated, season.species
        from season
        left join weir_season using (site, year)
        where site = $site and $day between start_date and end_date
        order by coalesce(first_date <= $day, false) desc, season.year desc
        limit 1
        """,
        {"site": site, "day": day},
    ).fetchall()
    if found:
        year, name, simulated, species = found[0]
        return year, name, simulated, species
    ((start, end),) = connection.execute(
        """
        select start_date, end_date from season where site = $site
        order by greatest(start_date - $day, $day - end_date), year limit 1
        """,
        {"site": site, "day": day},
    ).fetchall()
    raise UsageError(f"No season of {site} holds {day}. The nearest runs from {start} to {end}.")
