"""Which sheets of a workbook hold the table."""

from itertools import pairwise

from warehouse.intake.detect.given import Given
from warehouse.intake.detect.header import find_header, is_figure, score
from warehouse.intake.faults import FileFault
from warehouse.intake.open.grid import Grid
from warehouse.intake.plan import Question
from warehouse.intake.vocabulary import code_key, table_named
from warehouse.phrases import listed
from warehouse.settings.spelling import choice


def choose_sheets(grids: list[Grid], given: Given) -> tuple[list[Grid], list[Question]]:
    """Where several may be meant, the first is given with the question, for its own questions."""
    wanted = given.rules.sheet
    if len(grids) == 1 and grids[0].sheet is None:
        if wanted not in (None, "*"):
            raise FileFault("bad_declaration", "The file has no sheets.", "Do not name a sheet.")
        return grids, []
    if wanted not in (None, "*"):
        return [_named(grids, str(wanted))], []
    named = [grid for grid in grids if table_named(str(grid.sheet)) == given.table]
    rest = [g for g in grids if not table_named(str(g.sheet)) and not g.hidden and g.head]
    ranks = {grid: _rank(grid, given) for grid in rest}
    likely = [grid for grid in rest if all(ranks[grid][:3])]
    if wanted == "*" and (named or likely):
        return [grid for grid in grids if grid in named or grid in likely], []
    best = sorted(likely, key=lambda grid: -ranks[grid][3])
    if not named and len(best) > 1 and ranks[best[0]][3] > 2 * ranks[best[1]][3]:
        # It has far more of the table's columns than any other.
        named, likely = best[:1], best[1:]
    every = choice("To read every such sheet", "sheet", "*")
    if named:
        own = choice(f"To read only {named[0].sheet}", "sheet", str(named[0].sheet))
        says = "The sheet {} looks like {} too, and was not read."
        return named, [
            Question(
                *("warning", "unread_sheet", says.format(grid.sheet, given.table)),
                choices=(own, every),
                sheet=grid.sheet,
            )
            for grid in likely
        ]
    if len(likely) > 1:
        menu = [choice(f"To read only {grid.sheet}", "sheet", str(grid.sheet)) for grid in likely]
        message = f"Several sheets may hold {given.table}: {listed(g.sheet for g in likely)}."
        by_species = all(given.vocabulary.species_spelt_out(str(grid.sheet)) for grid in likely)
        by_station = all(station_in(str(grid.sheet), given) for grid in likely)
        first = (every, menu[0]) if by_species or by_station else (menu[0], every)
        question = Question("error", "ambiguous_sheet", message, "", first, (*menu[1:],))
        return likely[:1], [question]
    if rest:
        return [max(rest, key=ranks.__getitem__)], []
    others = [str(grid.sheet) for grid in grids if grid.head and _has_figures(grid, 0)]
    mend = "Check that it is the right file."
    if others:
        mend += f" To read another sheet, give {given.rules.setting('sheet', others[0])}."
    raise FileFault("no_rows", f"No sheet of the workbook holds {given.table}.", mend)


def station_in(name: str, given: Given) -> str | None:
    """The bank or station that a sheet or file is named for. North Fork is a river."""
    vocabulary, site = given.vocabulary, (given.site or "").split("-")
    words, kinds = vocabulary.split(name), vocabulary.words("stations")
    is_bare = sum(word.isalpha() and word not in kinds for word in words) == 1
    found = set()
    for word, after in pairwise((*words, "")):
        side = vocabulary.meaning(word, "codes", "station")
        if side and word not in site and after not in vocabulary.words("waters"):
            found |= {side} if is_bare or after in kinds or side in ("left", "right") else set()
        elif word in kinds and len(after) == 1:
            found.add(f"{word} {after}")
    return found.pop() if len(found) == 1 and given.table == "passage_count" else None


def _named(grids: list[Grid], wanted: str) -> Grid:
    found = [grid for grid in grids if grid.sheet == wanted]
    found = found or [grid for grid in grids if code_key(str(grid.sheet)) == code_key(wanted)]
    found = found or [grid for number, grid in enumerate(grids, 1) if str(number) == wanted]
    if not found:
        mend = f"Name one of its sheets: {listed((grid.sheet for grid in grids), 20, 'or')}."
        raise FileFault("bad_declaration", f"The workbook has no sheet {wanted}.", mend)
    return found[0]


def _rank(grid: Grid, given: Given) -> tuple[bool, bool, bool, int]:
    """Whether it is no README, has figures, and has a key such as the date; its known words."""
    header = find_header(grid, given)
    is_notes = given.vocabulary.has("sheets_of_notes", str(grid.sheet))
    return not is_notes, _has_figures(grid, header.line), *score(header.labels, given)


def _has_figures(grid: Grid, after: int) -> bool:
    return any(is_figure(cell) for line, cells in grid.head if line > after for cell in cells)
