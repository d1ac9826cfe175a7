"""Defaults that the commands and the library share."""

# Seconds to wait for a warehouse that another program holds.
WAIT = 10.0

# For a DuckDB connection: no downloads, and no progress bar among the results.
QUIET = "set autoinstall_known_extensions = false; set enable_progress_bar = false"
