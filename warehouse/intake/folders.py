"""A season folder: its season.toml, and the files that are named after tables or declared."""

import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from fnmatch import fnmatchcase
from pathlib import Path

from warehouse.batch import Batch, Finding
from warehouse.inputs import SEASON_FILE, data_files
from warehouse.intake import corrections, seasons
from warehouse.intake.faults import FileFault, cannot_open, listed, nearest
from warehouse.intake.files import add_source, stage_file
from warehouse.intake.job import Job
from warehouse.intake.open import WORKBOOKS, may_hold_table, open_grids
from warehouse.intake.progress import Progress
from warehouse.intake.season_file import line_of, read_season
from warehouse.intake.vocabulary import Vocabulary, table_named
from warehouse.schema import FIELD_TABLES
from warehouse.settings import Season
from warehouse.settings.files import FileDeclaration, Rules

_UNREAD_SUFFIXES = (".xlsb", ".numbers", ".dbf", ".mdb", ".accdb", ".dat", ".rds", ".zip", ".gz")


def stage_folder(folder: Path, batch: Batch, vocabulary: Vocabulary, progress: Progress) -> None:
    path = folder / SEASON_FILE
    try:
        season, faults, text = read_season(path, vocabulary)
    except OSError as error:
        season, faults, text = None, [cannot_open(error)], ""
    if season and (other := batch.folders.get((season.site, season.year))):
        message = f"{other} is also the season {season.year} of {season.site}."
        mend = "Load one of the two, or correct its site or year."
        season, faults = None, [FileFault("duplicate_season", message, mend)]
    if season is None:
        # With no season to tell it by, the file goes by its folder's name too.
        source = add_source(batch, path, f"{folder.resolve().name}/{SEASON_FILE}")
        job = Job(batch, vocabulary, source, "season", Rules())
    else:
        source = add_source(batch, path, SEASON_FILE, season.site, season.year)
        job = Job(batch, vocabulary, source, "season", Rules(), season.site, season.year)
        job.season, job.species = season, season.species
        batch.folders[season.site, season.year] = folder
        seasons.stage_declared(batch, season)
    for fault in faults:
        job.refuse(fault)
    if season:
        _Folder(folder, season, text, job, progress).stage()
    batch.add(*dict.fromkeys(job.findings))


@dataclass
class _Folder:
    folder: Path
    season: Season
    text: str
    # For season.toml itself. Its findings are those of the whole folder.
    job: Job
    progress: Progress
    # What has been read, by its contents and by its name -> the file that it was read from.
    read: dict[tuple[str, str, str | None], str] = field(default_factory=dict)

    def stage(self) -> None:
        paths = {
            # macOS keeps the accents of a name as separate characters.
            unicodedata.normalize("NFC", path.relative_to(self.folder).as_posix()): path
            for path in data_files(self.folder)
        }
        declared = list(self._declared(paths))
        skipped = {name for name, rules in declared if rules.skip}
        fixes: list[corrections.Correction] = []
        wanted: list[tuple[str, FileDeclaration]] = []
        for name, path in paths.items():
            if name in skipped or name == SEASON_FILE:
                continue
            if "/" not in name and path.stem.lower() == "corrections" and _is_data(path):
                fixes += self._corrections(path, name)
            else:
                own = _most_exact([rules for other, rules in declared if other == name])
                wanted += [(name, rules) for rules in own + self._undeclared(path, name, own)]
        for name, rules in sorted(wanted, key=lambda pair: pair[0]):
            self._stage_file(paths[name], name, rules, fixes)
        for fix in fixes:
            fix.file = next((name for name in paths if fix.names(name)), fix.file)
            corrections.stage_correction(fix, self.season.site, self.season.year, self.job)
            if fix.action != "waive" and not fix.reached:
                self.job.findings.append(corrections.unreached(fix, self.job.site, self.job.year))

    def _job(self, path: Path, name: str, table: str, rules: Rules) -> Job:
        source = add_source(self.job.batch, path, name, self.season.site, self.season.year)
        species = rules.species or self.season.species
        return replace(
            self.job, source=source, table=table, rules=rules, species=species, findings=[]
        )

    def _declared(self, paths: dict[str, Path]) -> Iterator[tuple[str, FileDeclaration]]:
        for number, rules in enumerate(self.season.file):
            pattern = rules.path.replace("\\", "/").removeprefix("./").lower()
            names = [name for name in paths if name.lower() == pattern]
            names = names or [name for name in paths if fnmatchcase(name.lower(), pattern)]
            line = line_of(("file", number, "path"), self.text)
            if not names and not rules.skip:
                near = nearest(rules.path, paths)
                mend = f"Did you mean {near}?" if near else "Put it there, or correct the path."
                message = f"The folder has no file {rules.path}."
                self.job.refuse(FileFault("missing_file", message, mend, line))
            for name in names:
                table = (
                    rules.table or table_named(str(rules.sheet)) or table_named(paths[name].stem)
                )
                if table or rules.skip:
                    yield name, rules.model_copy(update={"table": table})
                else:
                    message = f"Nothing says which table {name} feeds."
                    mend = f"Add table = one of {listed(FIELD_TABLES, 9, 'or')}."
                    self.job.refuse(FileFault("season_file", message, mend, line))
                    yield name, rules.model_copy(update={"skip": True})

    def _undeclared(
        self, path: Path, name: str, declared: list[FileDeclaration]
    ) -> list[FileDeclaration]:
        """The tables that a file's name, or its sheets' names, give it with no declaration."""
        suffix = path.suffix.lower()
        table = table_named(path.stem) if "/" not in name else None
        tables = [table] if table and not declared and may_hold_table(path, True) else []
        if suffix in WORKBOOKS and "/" not in name:
            try:
                grids = open_grids(path, Rules(), self.job.batch.scratch)
            except (FileFault, OSError):
                grids = []
            taken: set[str | None] = {rules.table for rules in declared}
            taken |= {table_named(str(rules.sheet)) for rules in declared}
            named = (table_named(str(grid.sheet)) for grid in grids)
            tables += [table for table in named if table and table not in taken]
        if not tables and not declared and (_is_data(path) or suffix in _UNREAD_SUFFIXES):
            near = nearest(path.stem, FIELD_TABLES, 0.5) or "..."
            self.job.report(
                "warning",
                "undeclared_file",
                f"{name} is neither named after a table nor declared, and was not read.",
                f'In season.toml add [[file]] with path = "{name}" and either table = "{near}" '
                "or skip = true.",
                source_file=name,
            )
        return [FileDeclaration.model_construct(path=name, table=t) for t in dict.fromkeys(tables)]

    def _corrections(self, path: Path, name: str) -> list[corrections.Correction]:
        job = self._job(path, name, "correction", Rules())
        fixes = corrections.read_corrections(job)
        self.job.findings += job.findings
        return fixes

    def _stage_file(
        self, path: Path, name: str, rules: FileDeclaration, fixes: list[corrections.Correction]
    ) -> None:
        job = self._job(path, name, str(rules.table), rules)
        job.corrections = [fix for fix in fixes if fix.names(name)]
        with self.progress.reading(path):
            readings = stage_file(job)
        for fix in job.corrections:
            fix.reached |= job.failed
        # A copy, or the same sheet saved in a second format, would double every figure.
        part = rules.model_dump_json(include={"table", "species", "map", "where", "constants"})
        marks = {(part, job.source.sha256, reading.sheet) for reading in readings if reading.rows}
        if marks and rules.sheet is None:
            marks.add((part, name.rpartition(".")[0].lower(), None))
        if earlier := sorted(self.read[mark] for mark in marks if mark in self.read):
            job.findings.append(_doubled(job, earlier[0]))
        self.read |= dict.fromkeys(marks, name)
        self.job.findings += job.findings


def _most_exact(declarations: list[FileDeclaration]) -> list[FileDeclaration]:
    """For each table, a declaration of the file by its name displaces one by a pattern."""
    exact = [rules for rules in declarations if not {"*", "?"} & set(rules.path)]
    tables = {rules.table for rules in exact}
    return exact + [rules for rules in declarations if rules.table not in tables]


def _doubled(job: Job, first: str) -> Finding:
    return Finding(
        "error",
        "duplicate_file",
        f"This file has the same name or contents as {first}, and both feed {job.table}.",
        "Take one out, or declare it with skip = true. If they hold different records, name "
        f"them like {job.table}-upper and {job.table}-lower.",
        *(job.site, job.year, job.table, job.source.name),
    )


def _is_data(path: Path) -> bool:
    """A .txt file is more often a README, so it is data only if its lines are cut into cells."""
    if path.suffix.lower() != ".txt":
        return may_hold_table(path)
    try:
        with path.open("rb") as file:
            lines = file.read(4096).splitlines()[:-1]
    except OSError:
        return True
    return any(
        2 * sum(line.count(mark) == lines[-1].count(mark) > 0 for line in lines) > len(lines)
        for mark in (b"\t", b",", b";")
    )
