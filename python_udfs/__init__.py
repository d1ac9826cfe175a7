"""Estimators that SQL cannot express: one per module, arrays in and a dataclass out.

`python_udfs.registry.register` makes them SQL functions on a DuckDB connection.
"""
