"""The columns that give each row its site, year, date and species."""

import re
from collections.abc import Iterator
from dataclasses import replace

from warehouse.errors import UsageError
from warehouse.intake.detect.draft import Draft
from warehouse.intake.detect.given import DEFAULT_SPECIES, Given
from warehouse.intake.detect.meanings import meaning_of
from warehouse.intake.faults import listed
from warehouse.intake.plan import Field, Plan, Question
from warehouse.intake.values import Values
from warehouse.intake.values.dates import DAY_OF_YEAR, read_date
from warehouse.intake.vocabulary import code_key
from warehouse.intake.vocabulary.columns import SITE_KEY
from warehouse.settings.spelling import choice, template


def bind(draft: Draft) -> None:
    sites = draft.named("site")
    for head in sites[:1] if sites and sites[0].declared else sites:
        draft.bind(head, "site", checks="site")  # until the values show which gives it
    draft.take("year")
    if "date" in draft.kinds:
        _bind_date(draft)
    draft.take(*(name for name in ("start_date", "end_date", "species") if name in draft.kinds))
    if draft.bound("date") and (weeks := draft.named("stat_week")):
        draft.bind(weeks[0], "stat_week", checks="date")


def require_date(draft: Draft) -> None:
    """For a table whose every record has a date."""
    draft.anchor = "date"
    form = "MM-DD" if draft.named("year") else "YYYY-MM-DD"
    one_day = template("If all the rows are of one day", "constants", "date", form)
    draft.require("date", hints=[one_day])


def is_a_day(text: str, draft: Draft) -> bool:
    """A bare number may be a date too, but is as likely the number of a row."""
    days = (read_date(text, order, draft.vocabulary) for order in ("mdy", "dmy"))
    return not text.replace(".", "", 1).isdigit() and any(days)


def _bind_date(draft: Draft) -> None:
    """From a date column; else from columns of month and day, or of the day of the year."""
    if not draft.has("date") and (again := draft.choose("recapture_date")):
        return draft.bind(again, "date", key="recapture_date")
    if not draft.has("date", "day", "day_of_year"):
        draft.name_first_column("date", lambda text: is_a_day(text, draft))
    dates, days, months, ordinals = map(draft.named, ("date", "day", "month", "day_of_year"))
    texts = draft.sample((dates or days)[0]) if dates or days else []
    short = all(len(text) < 3 for text in texts)
    if months and (days or dates) and (short or not dates):
        both = draft.joined([months[0], (days or dates)[0]], months[0].meaning)
        draft.bind(both, "date", key="", traits=frozenset(["month and day"]))
    elif dates or not (days or ordinals):
        draft.take("date")
        if len(texts) > 500 and any(":" in text for text in texts[:1000]):
            timed = frozenset(["timed"])
            draft.fields = [
                replace(f, traits=timed) if f.kind == "date" else f for f in draft.fields
            ]
    elif any(is_a_day(text, draft) for text in texts[:20]) or not (short or ordinals):
        draft.bind(days[0], "date")
    elif ordinals:
        draft.bind(ordinals[0], "date", key="day_of_year", traits=frozenset(["day of year"]))
    else:
        draft.take("date")


def settle(plan: Plan, values: Values, given: Given) -> Plan:
    """Says which column gives the site, and what is taken where no column says."""
    plan = _settle_site(plan, values, given)
    asked = [*_question_year(plan, values), *_question_species(plan, values)]
    species = plan.species
    if species and not given.species:
        named = values.under("species")
        species = min(named) if len(named) == 1 else DEFAULT_SPECIES
        if not named:
            message = f"The file names no species, so its rows were taken to be {species}."
            choices = [choice(f"If they are {species}", "species", species)]
            choices.append(template("If not", "species", "NAME"))
            asked.append(Question("warning", "assumed_species", message, "", tuple(choices)))
    halted = plan.halted or any(question.severity == "error" for question in asked)
    if halted:  # another answer may yet name the species
        asked = [replace(q, told="later") if q.check == "assumed_species" else q for q in asked]
    return replace(plan, species=species, questions=(*plan.questions, *asked), halted=halted)


def _settle_site(plan: Plan, values: Values, given: Given) -> Plan:
    """A column that names sites is honoured or refused, and never merged in silence."""
    columns = [item for item in plan.fields if item.kind == "site"]
    named = {item: values.of(item) for item in columns if values.of(item)}
    # A column headed "site" is the site, whatever streams or projects each has.
    exact = [item for item in named if _is_headed_site(item, given)]
    several = [item for item in exact or named if len(named[item]) > 1]
    item = next(iter(several or exact or named), None)
    if item is None:
        if not plan.site:
            raise UsageError(f"{plan.path} names no site. Give its key with --site.")
        return plan
    sites, question, note = sorted(named[item]), None, None
    ignore = choice("If they are parts of one site", "ignore", item.label)
    if not plan.site:
        gives = replace(item, checks="", key="site")
        plan = replace(plan, fields=tuple(gives if f is item else f for f in plan.fields))
        note = f"{item.label} gives the site: {listed(sites)}."
        for site in [site for site in sites if not SITE_KEY.fullmatch(site)][:1]:
            key = template("To give it one", "codes", "site", site, "KEY")
            message = f"{site}, under {item.label}, makes no site key."
            question = Question("error", "several_sites", message, choices=(key,))
    elif several:
        names = sorted({text.strip() for text, site in values.read[item.name].items() if site})
        names.sort(key=lambda name: not _shares_a_word(name, plan.site))
        menu = [choice(f"To read only {name}", "where", item.label, name) for name in names[:200]]
        message = f"{item.label} names several sites: {listed(sorted(names))}."
        advice = "Leave out --site to load each under its own key." if plan.is_lone else ""
        question = Question(
            "error", "several_sites", message, advice, (menu[0], ignore), (*menu[1:],)
        )
    elif sites != [plan.site]:
        note = f"{item.label} is {sites[0]}, and the rows are loaded as {plan.site}."
        if not plan.is_lone and exact and not _shares_a_word(sites[0], plan.site):
            advice = "Check that the file belongs in this folder."
            choices = (replace(ignore, when="If it does"),)
            question = Question("warning", "other_site", note, advice, choices)
    asked = [replace(question, at=item.at, line=plan.header.line)] if question else []
    return replace(
        plan,
        notes=(*plan.notes, note) if note else plan.notes,
        questions=(*plan.questions, *asked),
        halted=plan.halted or any(each.severity == "error" for each in asked),
    )


def _is_headed_site(item: Field, given: Given) -> bool:
    meaning = meaning_of(item.label, given.table, given.vocabulary)
    return item.reason == "declared" or bool(meaning and not meaning.rank)


def _shares_a_word(name: str, site: str | None) -> bool:
    return bool(set(re.split("[- ]", code_key(name))) & set((site or "").split("-")))


def _question_year(plan: Plan, values: Values) -> Iterator[Question]:
    days = values.under("date")
    in_headers = (f.of.year or (f.of.day and f.of.day.year > DAY_OF_YEAR) for f in plan.fields)
    dated = any(in_headers) or any(day.year > DAY_OF_YEAR for day in days)
    # Where no date could be read, each says so.
    if plan.year or dated or values.under("year") or (plan.anchor and not days):
        return
    choices = (template("If the rows are of one year", "year", "YYYY"),)
    message = "Nothing in the file gives the year."
    yield Question(
        "error", "missing_column", message, "Add a year column.", choices, line=plan.header.line
    )


def _question_species(plan: Plan, values: Values) -> Iterator[Question]:
    known = values.words.section("codes", "species")
    for item in plan.giving("species") if not plan.is_export else ():
        declared = {plan.species, *(meaning.lower() for _, meaning in item.codes)}
        first = {name: text.strip() for text, name in values.read[item.name].items()}
        for name in sorted(values.of(item) - set(known) - declared):
            yield Question(
                "warning",
                "unknown_species",
                f"{name} is not a species in the vocabulary, and was kept as written.",
                "If it is a species, add it under [codes.species] in vocabulary.toml.",
                at=item.at,
                line=values.cells.line_of(item, first[name]),
                column="species",
                value=first[name],
            )
