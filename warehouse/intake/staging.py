"""Turns the paths of a load into a batch of typed rows and findings."""

import os
from collections.abc import Iterable
from pathlib import Path

from warehouse.batch import Batch, Finding
from warehouse.errors import UsageError
from warehouse.inputs import SEASON_FILE, VOCABULARY_FILE, Inputs, data_files, sort_out
from warehouse.intake import seasons
from warehouse.intake.faults import FileFault, cannot_open, listed
from warehouse.intake.folders import stage_folder
from warehouse.intake.lone_files import stage_lone_file
from warehouse.intake.options import FileOptions, flag
from warehouse.intake.progress import progress_bar
from warehouse.intake.season_file import read_toml
from warehouse.intake.vocabulary import Vocabulary, built_in, table_named
from warehouse.schema import FIELD_TABLES


def stage(
    paths: Iterable[str | os.PathLike[str]],
    options: FileOptions | None = None,
    progress: bool = False,
) -> Batch:
    """Reads season folders and lone files. Bad data gives findings; bad arguments, UsageError."""
    options = options or FileOptions()
    inputs = sort_out(map(Path, paths))
    _check_options(inputs, options)
    lone = [(file.path, file.name, _table(file.path, file.stem, options)) for file in inputs.files]
    batch = Batch()
    try:
        batch.connection.execute("create schema raw")
        vocabulary = _vocabulary(options.project, batch)
        batch.species = vocabulary.named_species(options.species) if options.species else None
        files = [file.path for file in inputs.files]
        files += [path for folder in inputs.folders for path in data_files(folder)]
        with progress_bar(files, progress) as bar:
            for folder in inputs.folders:
                stage_folder(folder, batch, vocabulary, bar)
            for path, name, table in lone:
                with bar.reading(path):
                    stage_lone_file(path, name, table, batch, vocabulary, options)
        seasons.stage_defaults(batch, {table for *_, table in lone}, bool(options.year))
    except BaseException:
        batch.close()
        raise
    return batch


def _check_options(inputs: Inputs, options: FileOptions) -> None:
    if options.corrections and not options.corrections.exists():
        raise UsageError(f"There is no file or folder {options.corrections}.")
    given = sorted(
        options.model_dump(exclude_defaults=True, exclude={"species", "project", "target"})
    )
    if given and not inputs.files:
        raise UsageError(
            f"A season folder takes its settings from {SEASON_FILE}, and not from "
            f"{listed(map(flag, given))}."
        )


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
