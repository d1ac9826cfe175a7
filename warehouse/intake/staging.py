"""Turns the paths of a load into a batch of typed rows and findings."""

import os
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path

from warehouse.batch import Batch, Finding
from warehouse.errors import UsageError
from warehouse.intake import seasons
from warehouse.intake.faults import FileFault, cannot_open, listed
from warehouse.intake.folders import data_files, stage_folder
from warehouse.intake.lone_files import stage_lone_file
from warehouse.intake.options import FileOptions, flag
from warehouse.intake.progress import progress_bar
from warehouse.intake.season_file import SEASON_FILE, read_toml
from warehouse.intake.vocabulary import Vocabulary, built_in, table_named
from warehouse.schema import FIELD_TABLES

VOCABULARY_FILE = "vocabulary.toml"


@dataclass
class _Inputs:
    folders: list[Path] = field(default_factory=list)
    # (path, name, table)
    files: list[tuple[Path, str, str]] = field(default_factory=list)


def stage(
    paths: Iterable[str | os.PathLike[str]],
    options: FileOptions | None = None,
    progress: bool = False,
) -> Batch:
    """Reads season folders and lone files. Bad data gives findings; bad arguments, UsageError."""
    options = options or FileOptions()
    inputs = _sort_out([Path(path) for path in paths], options)
    batch = Batch()
    try:
        batch.connection.execute("create schema raw")
        vocabulary = _vocabulary(options.project, batch)
        batch.species = vocabulary.named_species(options.species) if options.species else None
        files = [path for path, _, _ in inputs.files]
        files += [path for folder in inputs.folders for path in data_files(folder)]
        with progress_bar(files, progress) as bar:
            for folder in inputs.folders:
                stage_folder(folder, batch, vocabulary, bar)
            for path, name, table in inputs.files:
                with bar.reading(path):
                    stage_lone_file(path, name, table, batch, vocabulary, options)
        seasons.stage_defaults(batch, {table for *_, table in inputs.files}, bool(options.year))
    except BaseException:
        batch.close()
        raise
    return batch


def _sort_out(paths: list[Path], options: FileOptions) -> _Inputs:
    if not paths:
        raise UsageError("Name a season folder or a file.")
    for path in (*paths, *filter(None, [options.corrections])):
        if not path.exists():
            raise UsageError(f"There is no file or folder {path}.")
    inputs = _Inputs()
    paths = [path.parent if path.name == SEASON_FILE else path for path in paths]
    for path in {path.resolve(): path for path in paths}.values():
        if not path.is_dir():
            inputs.files.append((path, path.name, _table(path, path.stem, options)))
        elif (path / SEASON_FILE).is_file():
            inputs.folders.append(path)
        elif inside := sorted(file.parent for file in path.glob(f"*/{SEASON_FILE}")):
            inputs.folders += inside
        elif parts := sorted(path.rglob("*.parquet")):
            table = _table(path, path.resolve().name, options)
            inputs.files += [
                (part, f"{path.resolve().name}/{part.relative_to(path).as_posix()}", table)
                for part in parts
            ]
        else:
            raise UsageError(
                f"{path} has no {SEASON_FILE}. Start one with `weirhouse new`, or name a file in "
                "it, with --table and --site."
            )
    inputs.folders = list({folder.resolve(): folder for folder in inputs.folders}.values())
    for path, _, _ in inputs.files:
        if any(folder.resolve() == path.resolve().parent for folder in inputs.folders):
            raise UsageError(f"{path} is in a season folder of this load. Name one or the other.")
    given = sorted(
        options.model_dump(exclude_defaults=True, exclude={"species", "project", "target"})
    )
    if given and not inputs.files:
        raise UsageError(
            f"A season folder takes its settings from {SEASON_FILE}, and not from "
            f"{listed(map(flag, given))}."
        )
    return inputs


def _table(path: Path, name: str, options: FileOptions) -> str:
    if table := options.table or table_named(name) or table_named(str(options.sheet)):
        return table
    raise UsageError(f"Say which table {path} feeds: --table {listed(FIELD_TABLES, 9, 'or')}.")


def _vocabulary(project: Path | None, batch: Batch) -> Vocabulary:
    if project is None or not (project / VOCABULARY_FILE).is_file():
        return built_in()
    try:
        return built_in().extended(read_toml(project / VOCABULARY_FILE, "vocabulary_file")[1])
    except (FileFault, OSError) as error:
        fault = error if isinstance(error, FileFault) else cannot_open(error)
        place = {"source_file": VOCABULARY_FILE, "source_line": fault.line}
        batch.add(Finding("error", fault.check, fault.message, fault.mend, **place))  # type: ignore[arg-type]
        return built_in()
