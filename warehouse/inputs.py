"""Which season folders and lone files the paths of a load stand for. No file is read here."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path

from warehouse.errors import UsageError

SEASON_FILE = "season.toml"
VOCABULARY_FILE = "vocabulary.toml"

# What operating systems, Office and sync programs leave in a folder, and people's notes about it.
_STRAY = re.compile(
    r"\..*|~\$.*|~.*\.tmp|desktop\.ini|thumbs\.db|icon\r|__macosx|read[ _-]?me\b.*", re.IGNORECASE
)


@dataclass(frozen=True)
class LoneFile:
    """`name` is what findings call it, and `stem` is the name that may give its table."""

    path: Path
    name: str
    stem: str


@dataclass
class Inputs:
    folders: list[Path] = field(default_factory=list)
    files: list[LoneFile] = field(default_factory=list)


def is_stray(path: Path) -> bool:
    return bool(_STRAY.fullmatch(path.name)) and path.name != ".."


def data_files(folder: Path) -> Iterator[Path]:
    """Those of its subfolders too, but for the report's and those that are seasons themselves."""
    for path in sorted(folder.iterdir(), key=lambda path: path.name):
        if is_stray(path):
            continue
        if not path.is_dir():
            yield path
        elif path.name != "report" and not path.is_symlink() and not (path / SEASON_FILE).exists():
            yield from data_files(path)


def sort_out(paths: Iterable[Path]) -> Inputs:
    named = [path.parent if path.name == SEASON_FILE else path for path in paths]
    if not named:
        raise UsageError("Name a season folder or a file.")
    # A pattern such as seasons/* brings these along.
    named = [path for path in named if not is_stray(path)] or named
    for path in named:
        if not path.exists():
            raise UsageError(f"There is no file or folder {path}.")
    inputs = Inputs()
    for path in {path.resolve(): path for path in named}.values():
        if not path.is_dir():
            inputs.files.append(LoneFile(path, path.name, path.stem))
        elif (path / SEASON_FILE).is_file():
            inputs.folders.append(path)
        elif inside := sorted(file.parent for file in path.glob(f"*/{SEASON_FILE}")):
            inputs.folders += [folder for folder in inside if not is_stray(folder)]
        elif parts := sorted(path.rglob("*.parquet")):
            name = path.resolve().name
            inputs.files += [
                LoneFile(part, f"{name}/{part.relative_to(path).as_posix()}", name)
                for part in parts
            ]
        else:
            raise UsageError(
                f"{path} has no {SEASON_FILE}. Start one with `weirhouse new`, or name a file in "
                "it, with --table and --site."
            )
    folders = {folder.resolve(): folder for folder in inputs.folders}
    inputs.folders = list(folders.values())
    for file in inputs.files:
        if file.path.resolve().parent in folders:
            raise UsageError(
                f"{file.path} is in a season folder of this load. Name one or the other."
            )
    return inputs
