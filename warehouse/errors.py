"""The faults that a user can mend. The command line prints them without a traceback."""


class WeirhouseError(Exception):
    """Data was refused, or a query or render failed."""

    exit_status = 1


class UsageError(WeirhouseError):
    """The command or function was called wrongly."""

    exit_status = 2


class BusyError(WeirhouseError):
    """Another program holds the warehouse."""

    exit_status = 3
