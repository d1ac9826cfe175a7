"""The site, year, date and species of each row: _site, _year, _date, _end_date and _species."""

from dataclasses import dataclass, field, replace
from datetime import date

from warehouse.intake.checks import DETAIL, Check
from warehouse.intake.columns import KINDS
from warehouse.intake.declarations import Head
from warehouse.intake.faults import FileFault
from warehouse.intake.fields import NULL, Fields, first_of
from warehouse.intake.sites import bind_sites, site_sql
from warehouse.intake.values import Typed
from warehouse.intake.values.dates import DAY_OF_YEAR, NO_YEAR, TIME, read_date
from warehouse.quoting import literal

DEFAULT_SPECIES = "sockeye"
_YEARLESS = {NO_YEAR, DAY_OF_YEAR}
_MEND = "Correct whichever is wrong."


@dataclass
class Place:
    """The fields that place a row."""

    fields: Fields
    sites: dict[str, Head]
    year: str
    date: str = NULL
    end_date: str = NULL
    week: str = NULL
    species: str = NULL
    # A layout sets these where the years or species are in its headers.
    header_years: list[int] = field(default_factory=list)
    is_day_by_year: bool = False
    needs_species: bool = False

    @classmethod
    def bind(cls, fields: Fields) -> "Place":
        kinds = KINDS[fields.job.table]
        place = cls(fields, bind_sites(fields), fields.get("year"))
        place.date = _bind_date(fields) if "date" in kinds else fields.get("start_date")
        if "end_date" in kinds:
            place.end_date = fields.get("end_date")
        if "species" in kinds:
            place.species, place.needs_species = fields.get("species"), True
        if place.date != NULL and (weeks := fields.named("stat_week")):
            place.week = fields.checker(weeks[0], "date", "whole")
        return place

    def rows(self, typed: Typed, typed_rows: str, has_anchor: bool) -> str:
        """The typed rows with their places. With an anchor, a blank date is already an error."""
        job = self.fields.job
        dated = {day.year for day in typed.values(self.date)} - _YEARLESS
        own = NULL
        if dated and not self.is_day_by_year:
            own = f"case when year({self.date}) > {DAY_OF_YEAR} then year({self.date}) end"
        if job.table == "annual_record":
            year = first_of(self.year, str(job.year or NULL))
        elif job.year:
            year = str(job.year)
            self._refuse_other_years(typed, job.year, own)
        else:
            year = first_of(self.year, own, self._fallback_year(typed, dated, own, has_anchor))
        if not self.is_day_by_year and job.table != "annual_record":
            self._check_dates(typed, dated)
        return (
            f"(select *, {site_sql(self.sites, typed)} as _site, ({year})::integer as _year,"
            f"({self._completed(self.date, typed, year)})::date as _date,"
            f"({self._completed(self.end_date, typed, year)})::date as _end_date,"
            f"{self._species(typed)} as _species from {typed_rows})"
        )

    def _fallback_year(self, typed: Typed, dated: set[int], own: str, has_anchor: bool) -> str:
        """For a row that gives no year: the file's, if it has just one."""
        years = set(self.header_years) or typed.values(self.year) or dated
        if not years and has_anchor and not typed.values(self.date):
            return NULL  # no date could be read, and each says so
        if not years:
            message = "Nothing in the file gives the year."
            mend = "Give it with --year, or add a year column."
            raise FileFault("missing_column", message, mend, self.fields.header.line)
        yearless = {day.year for day in typed.values(self.date)} & _YEARLESS
        unstated = self.year == NULL or typed.is_blank(self.year)
        undated = own == NULL or yearless or typed.is_blank(self.date)
        if len(years) > 1 and unstated and undated and not self.is_day_by_year:
            when = f"{first_of(self.year, own)} is null"
            when += f" and {self.date} is not null" if has_anchor and self.date != NULL else ""
            message, mend = "The row gives no year, and the file holds several.", "Fill it in."
            self._add(Check("error", "missing_value", "year", when, NULL, message, mend))
        return str(min(years))

    def _completed(self, day: str, typed: Typed, year: str) -> str:
        """Gives a year to dates that were written without one."""
        if self.is_day_by_year or not {value.year for value in typed.values(day)} & _YEARLESS:
            return day
        year = calendar_year(day, self.fields) or year
        return (
            f"case year({day}) when {NO_YEAR} then try(make_date({year}, month({day}), day({day})))"
            f" when {DAY_OF_YEAR} then make_date({year}, 1, 1) + dayofyear({day})::integer - 1"
            f" else {day} end"
        )

    def _add(self, check: Check) -> None:
        self.fields.checks.append(check)

    def _refuse_other_years(self, typed: Typed, year: int, own: str) -> None:
        fair = {year, *(day.year for day in _over_new_year(self.fields) or ())}
        if typed.values(self.year) <= fair:
            return
        label = next((head.label for head in self.fields.named("year")), "year")
        when = f"{self.year} not in {tuple(fair)} and coalesce({own}, 0) not in {tuple(fair)}"
        setting = self.fields.rules.setting("where", label, year)
        message, mend = f"The row is not of {year}.", f"Correct it, or give {setting}."
        self._add(Check("error", "other_year", "year", when, self.year, message, mend))

    def _check_dates(self, typed: Typed, dated: set[int]) -> None:
        if date(NO_YEAR, 2, 29) in typed.values(self.date):
            when = f"{self.date} is not null and _date is null"
            message = "29 February is not a day of this year."
            self._add(
                Check("error", "unreadable_value", "date", when, NULL, message, "Correct it.")
            )
        stated = typed.values(self.year)
        if stated and dated and len(stated | dated) > 1 and not self.fields.is_export:
            when = f"{self.year} <> year(_date)"
            when += f" and {self.year} <> _year" if _over_new_year(self.fields) else ""
            message = f"The date is not in {DETAIL}, the year that the row gives."
            self._add(
                Check("warning", "year_disagrees", "date", when, "_date", message, _MEND, self.year)
            )
        if self.week != NULL:
            when = f"{self.week} <> stat_week(_date)"
            message = f"The date is not in statistical week {DETAIL}, which the row gives."
            self._add(
                Check("warning", "week_disagrees", "date", when, "_date", message, _MEND, self.week)
            )

    def _species(self, typed: Typed) -> str:
        job, named = self.fields.job, typed.values(self.species)
        default = job.species or (min(named) if len(named) == 1 else DEFAULT_SPECIES)
        if self.needs_species and not named and not job.species:
            message = f"The file names no species, so its rows were taken to be {default}."
            job.report("warning", "assumed_species", message, "Name the species with --species.")
        elif named - {default} and (blank := typed.is_blank(self.species)):
            message = f"The species is blank, and was taken to be {default}."
            self._add(
                Check("warning", "assumed_species", "species", blank, NULL, message, "Fill it in.")
            )
        return first_of(self.species, literal(default))


def calendar_year(day: str, fields: Fields) -> str | None:
    """SQL for the year of a month and day, in a season that crosses New Year."""
    if span := _over_new_year(fields):
        return f"if(strftime({day}, '%m%d') < '{span[0]:%m%d}', {span[1].year}, {span[0].year})"
    return None


def _over_new_year(fields: Fields) -> tuple[date, date] | None:
    season = fields.job.season
    if season is None:
        return None
    start, end = season.start or date(season.year, 1, 1), season.end or date(season.year, 12, 31)
    return (start, end) if start.year != end.year else None


def _is_a_day(text: str, fields: Fields) -> bool:
    """A bare number may be a date too, but is as likely the number of a row."""
    days = (read_date(text, order, fields.vocabulary) for order in ("mdy", "dmy"))
    return not text.replace(".", "", 1).isdigit() and any(days)


def _bind_date(fields: Fields) -> str:
    """From a date column; else from columns of month and day, or of the day of the year."""
    if not fields.has("date") and fields.has("recapture_date"):
        return fields.get("recapture_date")
    if not fields.has("date", "day", "day_of_year"):
        fields.name_first_column("date", lambda text: _is_a_day(text, fields))
    dates, days, months = (fields.named(column) for column in ("date", "day", "month"))
    if dates and not (months and all(len(text) < 3 for text in fields.sample(dates[0]))):
        if not (len(fields.rows) > 500 and any(":" in text for text in fields.sample(dates[0]))):
            return fields.get("date")
        # A time of day would make every cell of a large file distinct.
        fields.choose("date")
        heads, text = dates[:1], f"regexp_replace({fields.text_of(dates[0], 'date')}, '{TIME}', '')"
    elif months and (days := days or dates):
        heads = [months[0], days[0]]
        month, day = map(fields.text_of, heads)
        text = f"trim(trim({month}) || '|' || trim({day}), '|')"
    elif days and any(_is_a_day(text, fields) for text in fields.sample(days[0])[:20]):
        heads, text = days[:1], fields.text_of(days[0])
    elif ordinals := fields.named("day_of_year"):
        heads = ordinals[:1]
        text = f"coalesce('day ' || {fields.unless_blank(fields.text_of(heads[0]))}, '')"
    elif days and not all(len(text) < 3 for text in fields.sample(days[0])):
        heads, text = days[:1], fields.text_of(days[0])
    else:
        return fields.get("date")
    head = replace(heads[0], at=tuple(i for head in heads for i in head.at))
    fields.use(head, "date")
    return fields.add("date", "date", text, " and ".join(head.label for head in heads), head)
