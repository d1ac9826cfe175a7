"""The release, apart from the package that offers the commands which record it."""

__version__ = "0.1.0"
