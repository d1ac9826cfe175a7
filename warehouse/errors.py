"""The faults that a user can mend. The command line prints them without a traceback."""

from typing import Any


class WeirhouseError(Exception):
    """Data was refused, or a query or render failed."""

    exit_status = 1


class UsageError(WeirhouseError):
    """The command or function was called wrongly."""

    exit_status = 2


class BusyError(WeirhouseError):
    """Another program holds the warehouse."""

    exit_status = 3


class RefusedError(WeirhouseError):
    """The gate found errors, and nothing was stored. `verdict` is its `Verdict`."""

    def __init__(self, verdict: Any) -> None:
        super().__init__(f"Nothing was stored.\n{verdict.text(readings=False)}")
        self.verdict = verdict
