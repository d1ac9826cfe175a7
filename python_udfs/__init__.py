"""Estimators that SQL cannot express: counts in, and for most a dataclass out.

`python_udfs.registry.register` makes them SQL functions on a DuckDB connection.
"""
