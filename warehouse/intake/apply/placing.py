"""The site, year, date and species of each row: _site, _year, _date, _end_date and _species."""

from datetime import date

from warehouse.intake.apply.sql import DETAIL, NULL, WHEN, Part, first_of
from warehouse.intake.apply.typed import Typed
from warehouse.intake.plan import Plan, Subject
from warehouse.intake.values.dates import DAY_OF_YEAR, NO_YEAR
from warehouse.quoting import literal
from warehouse.settings.spelling import choice

_MEND = "Correct whichever is wrong."


def placed(typed: Typed) -> str:
    """The sheet's typed rows, with their places."""
    plan, values = typed.plan, typed.values
    first = "start_date" if plan.table == "annual_record" else "date"
    last = "recapture_date" if typed.has("recapture_date") else "end_date"
    year = first_of(typed["year"], str(plan.year or NULL))
    if plan.table != "annual_record":
        year = _year(typed)
    fields = "".join(f", {values.sql(item)} as {item.name}" for item in plan.fields)
    return (
        f"(select *, {_site(typed)} as _site, ({year})::integer as _year,"
        f"({_completed(first, year, typed)})::date as _date,"
        f"({_completed(last, year, typed)})::date as _end_date,"
        f"{_species(typed)}::varchar as _species from (select *{fields} from {values.cells.sql}))"
    )


def in_season(day: str, year: str, plan: Plan) -> str:
    """SQL for the date on which a month and day fall in a season, which may cross New Year."""
    return f"try(make_date({year}{_after_new_year(day, plan, '+')}, month({day}), day({day})))"


def header_date(day: date, plan: Plan) -> str:
    """SQL for the day that a header names, in the row's season if the header has no year."""
    sql = f"date '{day}'"
    return in_season(sql, "_year", plan) if day.year == NO_YEAR else sql


def in_grid(of: Subject, fish: str, typed: Typed) -> Part:
    """The place of a cell whose header is a year or a day. A blank makes no record."""
    plan, year = typed.plan, str(of.year or "_year")
    day = header_date(of.day, plan) if of.day else in_season("_date", year, plan)
    part = {"date": day, WHEN: f"{fish} is not null"}
    if of.year:
        part["year"] = year
    elif of.day and of.day.year != NO_YEAR and not plan.year:
        part["year"] = f"{of.day.year}{_after_new_year(day, plan, '-')}"
    days = [of.day] if of.day else typed.values.under("date")
    if any((each.month, each.day) == (2, 29) for each in days):
        when = f"{fish} is not null and {day} is null{'' if of.day else ' and _date is not null'}"
        message, mend = f"{DETAIL} has no 29 February.", "Leave the cell blank."
        sql = {"value": fish, "detail": year, "year": year}
        typed.error("unreadable_value", "date", message, mend, when, **sql)
    if plan.blank_is_zero:
        part[WHEN] += f" or {day} is not null"
    return part


def _after_new_year(day: str, plan: Plan, sign: str) -> str:
    """The years by which a day's calendar year is past that of its season."""
    if not plan.season_start:
        return ""
    early = f"strftime({day}, '%m-%d') < '{plan.season_start}'"
    return f" {sign} (({early})::integer - {int(plan.starts_early)})"


def _has_years_across(plan: Plan) -> bool:
    return any(item.of.year for item in plan.fields)


def _year(typed: Typed) -> str:
    """The season's own, or else the row's, the date's, or the file's if it has just one."""
    plan, values, day, stated = typed.plan, typed.values, typed["date"], typed["year"]
    if _has_years_across(plan):
        return str(min(item.of.year for item in plan.fields if item.of.year))
    years = {value.year for value in values.under("date")}
    dated = years - {NO_YEAR, DAY_OF_YEAR}
    own = f"case when year({day}) > {DAY_OF_YEAR} then year({day}) end" if dated else NULL
    _check_dates(typed, dated)
    if plan.year:
        _refuse_other_years(typed, plan.year, own)
        return str(plan.year)
    across = {item.of.day.year for item in plan.fields if item.of.day} - {NO_YEAR}
    known = across or values.under("year") or dated
    unstated = stated == NULL or any(map(values.is_blank, plan.giving("year")))
    undated = years != dated or own == NULL or any(map(values.is_blank, plan.giving("date")))
    if len(known) > 1 and unstated and undated and not across:
        when = f"{first_of(stated, own)} is null"
        when += f" and {day} is not null" if plan.anchor and day != NULL else ""
        message = "The row gives no year, and the file holds several."
        typed.error("missing_value", "year", message, "Fill it in.", when)
    last_resort = str(min(known, default=NULL))
    if not plan.season_start or day == NULL:
        return first_of(stated, own, last_resort)
    # With a season's first day, a date says which season it is in.
    turn = _after_new_year(day, plan, "-")
    of_calendar = any("calendar" in item.traits for item in plan.giving("year"))
    seasons = [f"{year}{turn}" for year in (own, stated if of_calendar else NULL) if year != NULL]
    return first_of(*seasons, stated, last_resort)


def _completed(column: str, year: str, typed: Typed) -> str:
    """Gives a year to dates that were written without one."""
    day, years = typed[column], {value.year for value in typed.values.under(column)}
    if _has_years_across(typed.plan) or not years & {NO_YEAR, DAY_OF_YEAR}:
        return day
    new_year = f"make_date({year}{_after_new_year(day, typed.plan, '+')}, 1, 1)"
    return (
        f"case year({day}) when {NO_YEAR} then {in_season(day, year, typed.plan)} "
        f"when {DAY_OF_YEAR} then {new_year} + dayofyear({day})::integer - 1 else {day} end"
    )


def _refuse_other_years(typed: Typed, year: int, own: str) -> None:
    plan, stated = typed.plan, typed["year"]
    fair = (year, year + (-1 if plan.starts_early else 1) * bool(plan.season_start))
    if not typed.values.under("year") <= set(fair):
        only = choice("To read only its rows", "where", plan.giving("year")[0].label, year)
        when = f"{stated} not in {fair} and coalesce({own}, 0) not in {fair}"
        message, mend = f"The row is not of {year}.", plan.mend("Correct it.", only)
        typed.error("other_year", "year", message, mend, when, value=stated)


def _check_dates(typed: Typed, dated: set[int]) -> None:
    plan, year, stated = typed.plan, typed["year"], typed.values.under("year")
    if date(NO_YEAR, 2, 29) in typed.values.under("date"):
        message, when = "29 February is not a day of this year.", f"{typed['date']} is not null"
        typed.error("unreadable_value", "date", message, "Correct it.", f"{when} and _date is null")
    if stated and dated and len(stated | dated) > 1 and not plan.is_export:
        when = f"{year} <> year(_date)"
        when += f" and {year} <> year(_date){_after_new_year('_date', plan, '-')}"
        if any("season" in item.traits for item in plan.giving("year")):
            winter = f"make_date({year} - 1, 9, 1) and make_date({year} + 1, 5, 31)"
            when += f" and _date not between {winter}"
        message = f"The date is not in {DETAIL}, the year that the row gives."
        typed.warn("year_disagrees", "date", message, _MEND, when, value="_date", detail=year)
    for week in typed.checking("stat_week"):
        when = f"{week.name} <> stat_week(_date)"
        message = f"The date is not in statistical week {DETAIL}, which the row gives."
        typed.warn("week_disagrees", "date", message, _MEND, when, value="_date", detail=week.name)


def _site(typed: Typed) -> str:
    if typed.plan.site:
        return literal(typed.plan.site)
    (item,) = typed.plan.giving("site")
    sites = typed.values.of(item)
    if len(sites) > 1 and (blank := typed.values.is_blank(item)):
        message = f"{item.label} is blank, and the file holds several sites."
        typed.error("missing_value", "site", message, "Fill it in.", blank)
    return f"coalesce({item.name}, {literal(min(sites))})"


def _species(typed: Typed) -> str:
    default, fields = typed.plan.species, typed.plan.giving("species")
    blank = typed.values.is_blank(fields[0]) if default and len(fields) == 1 else None
    if blank and typed.values.under("species") - {default}:
        message = f"The species is blank, and was taken to be {default}."
        typed.warn("assumed_species", "species", message, "Fill it in.", blank)
    return first_of(typed["species"], literal(default) if default else NULL)
