"""Works out a load's effect before anything is stored, and tells the batch what it replaces."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

from warehouse import schema
from warehouse.batch import Batch, Finding
from warehouse.quoting import literal
from warehouse.store import slices
from warehouse.store.reconcile import changes, claims, leftovers, losses, mistakes, portions
from warehouse.store.reconcile.changes import Change
from warehouse.store.reconcile.claims import Claim, Mode
from warehouse.store.reconcile.losses import Loss
from warehouse.store.reconcile.origins import Origin, Origins, SliceKey
from warehouse.store.reconcile.portions import Season


@dataclass
class Effect:
    """What a load would do to the warehouse as it stood."""

    changes: list[Change] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)
    # Apart from the other findings, since the user may be asked about them first.
    losses: list[Loss] = field(default_factory=list)
    origins: list[Origin] = field(default_factory=list)
    # Slices to store again though their rows are the same, because a folder now gives them.
    adopted: set[SliceKey] = field(default_factory=set)
    last_change: int = 0
    next_load_id: int = 1


def weigh(
    batch: Batch,
    project: Path,
    mode: Mode,
    *,
    is_attached: bool,
    vanished: dict[Season, str],
    options: Mapping[str, object],
) -> Effect:
    """Fills the batch's kept rows, and marks the stored rows that it replaces.

    `vanished` are the stored seasons whose folders are no longer where this load looked.
    """
    is_part_of_file = any(options.get(name) for name in ("where", "sheet", "year"))
    origins = Origins(batch, project, is_part_of_file)
    coming = {table: origins.coming(table) for table in schema.FIELD_TABLES}
    effect = Effect(origins=[origin for found in coming.values() for origin in found])
    seasons = slices.note_seasons(batch)
    # A file that could not be read would seem to have lost its rows.
    is_sound = not slices.has_errors(batch)
    found: list[Claim] = []
    if is_attached:
        origins.fetch(seasons)
    for table in schema.FIELD_TABLES:
        some, stored = (
            claims.find(origins, table, coming[table], seasons) if is_attached else ([], set())
        )
        found += some
        if {origin.key[:2] for origin in coming[table]} - stored:
            new = changes.of_new_rows(batch.connection, table, f"from memory.staged.{table}")
            effect.changes += [
                c for season, c in new.items() if season not in stored and all(season)
            ]
    for claim in found:
        claims.decide(claim, origins, mode)
        after = claim.staying + claim.coming
        if change := changes.between(claim.season, claim.table, claim.stored, after):
            effect.changes.append(change)
        if claim.is_from_a_folder and any(o.folder is None for o in claim.sources(claim.going)):
            effect.adopted.add(claim.key)
    findings = effect.findings
    if is_sound and mode != "replace":
        by_key = {claim.key: claim for claim in found}
        for table in schema.FIELD_TABLES:
            findings += mistakes.stray_rows(origins, table, coming[table], by_key)
    if is_attached:
        effect.next_load_id = slices.next_load_id(batch)
        if is_sound:
            findings += _judge(effect, found, origins, mode, seasons)
            if not (options.get("season_start") or options.get("year")):
                findings += mistakes.cut_at_new_year(origins, effect.origins)
        _tell_batch(batch, found, effect, mode)
        slices.fetch_kept_rows(batch)
        effect.last_change = slices.last_change(batch)
        if is_sound and not any(finding.severity == "error" for finding in findings):
            tables = {origin.table_name for origin in effect.origins}
            findings += losses.standing(batch, slices.touched(batch), mode, tables)
            findings += leftovers.standing(batch, slices.touched(batch))
            findings += leftovers.of_seasons(origins, vanished)
            if not is_part_of_file:
                findings += leftovers.of_lone_files(origins, effect.origins)
    effect.changes.sort(key=lambda c: (c.site, c.year, schema.FIELD_TABLES.index(c.table)))
    return effect


def _judge(
    effect: Effect, found: list[Claim], origins: Origins, mode: Mode, seasons: list[Season]
) -> list[Finding]:
    findings = [finding for claim in found for finding in leftovers.in_folder(claim, origins)]
    if mode != "replace":
        if errors := [
            *mistakes.second_folders(origins, found),
            *mistakes.renamed_sites(origins, seasons, effect.origins),
        ]:
            return errors
        effect.losses = [
            loss for claim in found for loss in losses.of(claim, origins, effect.next_load_id)
        ]
    return findings


def _tell_batch(batch: Batch, found: list[Claim], effect: Effect, mode: Mode) -> None:
    """Mark the stored rows that go, and take the files that are held back out of the batch."""
    run = batch.connection.execute
    held = {(claim.key, file) for claim in found for file in claim.held}
    effect.origins = [o for o in effect.origins if (o.key, o.source_file) not in held]
    for claim in found:
        if not (claim.going or claim.staged):
            continue
        slices.claim(
            batch, *claim.key, portions.only(claim.table, claim.stored_rows, claim.staying)
        )
        season = f"site = {literal(claim.site)} and year = {claim.year}"
        if claim.held:
            run(
                f"delete from memory.staged.{claim.table} where {season} and source_file in ?",
                [sorted(claim.held)],
            )
        is_added = mode == "add" and not all(map(claim.brings, claim.stored))
        if claim.table == "interview" and (claim.staying or (is_added and batch.species)):
            # Each file numbers its parties from 1.
            run(
                "update memory.staged.interview set party = party + "
                f"(select max(party) from warehouse.main.interview where {season}) where {season}"
            )
