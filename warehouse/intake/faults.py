"""What stops the reading of a file or a cell. Both become findings, and the load goes on."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from difflib import get_close_matches

from warehouse.settings.spelling import Choice


class FileFault(Exception):
    """Nothing more can be read of this file or sheet."""

    def __init__(self, check: str, message: str, mend: str, line: int | None = None) -> None:
        super().__init__(message)
        self.check, self.message, self.mend, self.line = check, message, mend, line


class CellFault(Exception):
    """A cell cannot be read. `problem` ends the sentence "The cell under Count ..."."""

    def __init__(
        self,
        problem: str,
        advice: str,
        check: str = "unreadable_value",
        choices: Iterable[Choice] = (),
        more: Iterable[Choice] = (),
    ) -> None:
        super().__init__(problem)
        self.check, self.problem, self.advice = check, problem, advice
        self.choices, self.more = tuple(choices), tuple(more)


@contextmanager
def opening() -> Iterator[None]:
    """Turns the system's refusal of a file into a FileFault."""
    try:
        yield
    except OSError as error:
        message = f"The file cannot be opened: {error.strerror}."
        mend = "Close it in any program that has it open, and check that you may read it."
        raise FileFault("unreadable_file", message, mend) from None


def nearest(word: str, known: Iterable[str], cutoff: float = 0.6) -> str | None:
    """The known word that was probably meant."""
    by_lower = {name.lower(): name for name in known}
    matches = get_close_matches(word.lower(), by_lower, n=1, cutoff=cutoff)
    return by_lower[matches[0]] if matches else None
