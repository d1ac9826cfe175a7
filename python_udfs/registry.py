"""Makes the estimators SQL functions on a DuckDB connection.

Each is a private Python function behind a TEMP macro. The macro supplies casts and named,
optional arguments, and being temporary it can be made on a read-only connection.
"""

from __future__ import annotations

import dataclasses
import functools
import importlib
import inspect
import math
import os
import types
import typing
from collections.abc import Callable, Iterable, Mapping
from typing import TYPE_CHECKING, Any

from python_udfs import results

if TYPE_CHECKING:
    import duckdb


@dataclasses.dataclass(frozen=True)
class Function:
    """Where a SQL function's Python namesake lives, its arguments' SQL types and its result."""

    module: str
    required: Mapping[str, str]
    optional: Mapping[str, str] = dataclasses.field(default_factory=dict)
    returns: Any = results.Estimate


NUMBER, LIST = "DOUBLE", "DOUBLE[]"
RESAMPLING = {"replicates": "BIGINT", "seed": "BIGINT"}
TWO_SAMPLE = {"marked": NUMBER, "examined": NUMBER, "recaptured": NUMBER}
STRATIFIED = {"marked": LIST, "recoveries": "DOUBLE[][]", "examined": LIST}
HISTORIES = {"histories": "VARCHAR[]", "counts": LIST}
TRIPS = dict.fromkeys(["marked", "examined", "recaptured", "earlier_marks"], LIST)
SAMPLES = dict.fromkeys(["examined", "recaptured", "released"], LIST)
LENGTHS = dict.fromkeys(["lengths_a", "counts_a", "lengths_b", "counts_b"], LIST)

FUNCTIONS: dict[str, Function] = {
    "petersen": Function("petersen", TWO_SAMPLE, RESAMPLING, returns=results.Petersen),
    "bailey": Function("petersen", TWO_SAMPLE, {"handled": NUMBER}),
    "consistency_tests": Function("consistency", STRATIFIED, returns=results.ConsistencyTests),
    "darroch": Function("darroch", STRATIFIED, returns=results.Darroch),
    "darroch_poolings": Function("poolings", STRATIFIED, returns=tuple[results.Pooling, ...]),
    "jolly_seber": Function("jolly_seber", HISTORIES, RESAMPLING, returns=results.JollySeber),
    "popan": Function("popan", HISTORIES, {"intervals": LIST}, returns=results.Popan),
    "stream_life": Function("stream_life", {**HISTORIES, "days": LIST}, returns=results.StreamLife),
    "petersen_jolly_seber": Function(
        "petersen_jolly_seber",
        TRIPS,
        {"handled": LIST, **RESAMPLING},
        returns=results.PetersenJollySeber,
    ),
    "schnabel": Function("schnabel", SAMPLES, returns=results.Schnabel),
    "schumacher_eschmeyer": Function("schnabel", SAMPLES),
    "ks_test": Function("ks_test", LENGTHS, returns=results.KsTest),
    "ricker": Function(
        "ricker", {"spawners": LIST, "recruits": LIST}, RESAMPLING, returns=results.Ricker
    ),
    "spawner_recruit": Function(
        "spawner_recruit",
        {"spawners": LIST, "recruits": LIST},
        {"ar1": "BOOLEAN", "curve": "VARCHAR", "goals": LIST, **RESAMPLING},
        returns=results.SpawnerRecruit,
    ),
    "fish_to_examine": Function(
        "sample_size", dict.fromkeys(["population", "marked", "cv"], NUMBER), returns=int
    ),
    "fish_to_mark": Function(
        "sample_size", dict.fromkeys(["population", "examined", "cv"], NUMBER), returns=int
    ),
    "scales_to_collect": Function(
        "sample_size",
        dict.fromkeys(["proportion", "cv"], NUMBER),
        dict.fromkeys(["population", "readable"], NUMBER),
        returns=int,
    ),
}

NAMES: tuple[str, ...] = tuple(FUNCTIONS)

_SCALAR_TYPES = {float: "DOUBLE", int: "INTEGER", bool: "BOOLEAN", str: "VARCHAR"}


def register(connection: duckdb.DuckDBPyConnection, names: Iterable[str] | None = None) -> None:
    """Give `connection` every SQL function, or those among `names`; other names are ignored."""
    wanted = set(NAMES) if names is None else {name.lower() for name in names}
    # Connections to one file share their Python functions, and a function dies with the
    # connection that made it, so each registration makes its own.
    suffix = os.urandom(6).hex()
    for name, function in FUNCTIONS.items():
        if name not in wanted:
            continue
        private = f"_weirhouse_{name}_{suffix}"
        arguments = {**function.required, **function.optional}
        create_function: Callable[..., object] = connection.create_function
        create_function(
            private,
            _entry_point(name, arguments),
            list(arguments.values()),
            "BIGINT" if function.returns is int else sql_type(function.returns),
            null_handling="special",
        )
        declared = [*function.required, *(f"{key} := NULL" for key in function.optional)]
        passed = [f"CAST({key} AS {kind})" for key, kind in arguments.items()]
        connection.execute(
            f"CREATE OR REPLACE TEMP MACRO {name}({', '.join(declared)})"
            f" AS {private}({', '.join(passed)})"
        )


def sql_type(annotation: Any) -> str:
    """The DuckDB type of a result class or of one of its fields."""
    if isinstance(annotation, types.UnionType):
        return sql_type(typing.get_args(annotation)[0])
    if typing.get_origin(annotation) is tuple:
        return f"{sql_type(typing.get_args(annotation)[0])}[]"
    if dataclasses.is_dataclass(annotation):
        # The caveats come last, so that `result.*` keeps the figures where scripts expect them.
        in_order = sorted(dataclasses.fields(annotation), key=lambda f: f.name == "caveats")
        fields = [f'"{f.name}" {sql_type(f.type)}' for f in in_order]
        return f"STRUCT({', '.join(fields)})"
    return _SCALAR_TYPES[annotation]


def _entry_point(name: str, arguments: Iterable[str]) -> Callable[..., object]:
    def call(*values: object) -> object:
        return _evaluate(name, _hashable(values))

    # DuckDB counts the parameters in the signature.
    parameters = [inspect.Parameter(key, inspect.Parameter.POSITIONAL_ONLY) for key in arguments]
    call.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    return call


# DuckDB repeats a call for each field that is picked from it and for each pushed-down filter.
@functools.lru_cache(maxsize=4096)
def _evaluate(name: str, arguments: tuple[object, ...]) -> object:
    function = FUNCTIONS[name]
    estimator = getattr(importlib.import_module(f"python_udfs.{function.module}"), name)
    required, optional = arguments[: len(function.required)], arguments[len(function.required) :]
    given = {k: v for k, v in zip(function.optional, optional, strict=True) if v is not None}
    return _for_sql(estimator(*required, **given))


def _hashable(value: object) -> object:
    return tuple(map(_hashable, value)) if isinstance(value, list | tuple) else value


def _for_sql(value: object) -> object:
    if isinstance(value, float):
        return float(value) if math.isfinite(value) else None
    if isinstance(value, tuple):
        return [_for_sql(item) for item in value]
    if dataclasses.is_dataclass(value):
        return {name: _for_sql(item) for name, item in vars(value).items()}
    return value
