"""Weirhouse: a SQL warehouse and report generator for salmon stock assessment."""

__version__ = "0.1.0"
