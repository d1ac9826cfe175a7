"""Harvest interviews: a column for each species, or a row for each party and species."""

from warehouse.intake.checks import Check
from warehouse.intake.declarations import Head
from warehouse.intake.fields import NULL, Fields, first_of
from warehouse.intake.layouts import by_species
from warehouse.intake.layouts.plan import WHEN, Plan, dated
from warehouse.intake.meanings import FISH
from warehouse.intake.placing import Place
from warehouse.quoting import literal


def plan(fields: Fields, place: Place) -> Plan:
    anchor = dated(fields, place)
    _set_empty_species_aside(fields)
    harvests: dict[str | None, list[str]] = {}
    for count in by_species.counts(fields, place, "harvest"):
        harvests.setdefault(count.species, []).append(count.sql)  # jacks are harvest too
    if not harvests and not fields.job.failed and place.needs_species:
        fields.require("harvest")
    totals = {species: fields.total(sqls, "harvest") for species, sqls in harvests.items()}
    if fields.has("fate"):
        released = f"{fields.get('fate')} = 'released'"
        totals = {species: f"if({released}, 0, {sql})" for species, sql in totals.items()}
        fields.reading.notes.append("Fish that were released are a harvest of 0.")
    _question_catch(fields)
    missed = f"not {fields.get('missed')}" if fields.has("missed") else NULL
    answered = f"{first_of(*totals.values())} is not null"
    columns = fields.take("fishery", "gear", "hours", "comment") | {
        "date": "_date",
        "end_date": "_end_date",
        "interviewed": first_of(fields.get("interviewed"), missed, answered),
        "n_parties": first_of(fields.get("n_parties"), "1"),
        "party": "_party",
    }
    parts = [
        {"species": literal(species) if species else "_species", "harvest": sql}
        for species, sql in totals.items()
    ]
    long = list(totals) == [None]
    steps = _party_steps(fields, place, long)
    return Plan(
        "long" if long else "species-wide", columns, parts or [{WHEN: "false"}], anchor, steps=steps
    )


def _question_catch(fields: Fields) -> None:
    """A catch is the harvest, unless the file also tells of fish released."""
    vocabulary = fields.vocabulary

    def saying(role: str) -> list[Head]:
        return [
            head
            for head in fields.heads
            if any(
                vocabulary.meaning(word, "count_words") == role
                for word in vocabulary.split(head.label)
            )
        ]

    for released in saying("released")[:1]:
        for head in saying("caught"):
            if fields.used & set(head.at) and not head.declared:
                name = head.meaning.species or "harvest"
                fields.job.report(
                    "error",
                    "ambiguous_header",
                    f"{head.label} may take in the fish under {released.label}.",
                    f"If they were all kept, give {fields.rules.setting('map', name, head.label)}. "
                    "If not, add a column of the fish kept.",
                    source_line=fields.header.line,
                    value=head.label,
                )


def _set_empty_species_aside(fields: Fields) -> None:
    """A form may have a column for a species that the crew never asked about."""
    heads = [head for head in fields.named(FISH) if head.meaning.species != fields.job.species]
    empty = [head for head in heads if not fields.sample(head) and not head.declared]
    if fields.sample_is_whole and len(empty) < len(fields.named(FISH)):
        fields.heads = [head for head in fields.heads if head not in empty]


def _party_steps(fields: Fields, place: Place, long: bool) -> list[str]:
    """Parties are numbered through each season in the order of their first lines."""
    first = "source_line"
    if long and fields.has("party"):
        party = fields.get("party")
        if fields.is_export:
            return [f"try_cast({party} as integer) as _party"]
        same = f"over (partition by _site, _year, _date, {party})"
        first = f"if({party} is null, source_line, min(source_line) {same})"
    elif long and place.species != NULL:
        fields.checks.append(
            Check(
                "warning",
                "assumed_party",
                "party",
                "_kinds > 1 and source_line = _first",
                NULL,
                "The day has rows of several species and no party column, so each row was taken "
                "to be a party of its own.",
                f"Add a party column, or give {fields.rules.setting('map', 'party', 'HEADER')}.",
                steps=(
                    "count(distinct _species) over (partition by _site, _date) as _kinds,"
                    "min(source_line) over (partition by _site, _date) as _first",
                ),
            )
        )
    earlier = "select max(party) from staged.interview where site = _site and year = _year"
    number = "dense_rank() over (partition by _site, _year order by _first)"
    return [f"{first} as _first", f"{number} + coalesce(({earlier}), 0) as _party"]
