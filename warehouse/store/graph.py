"""The order in which to build models, from what their SQL reads."""

from dataclasses import dataclass
from graphlib import CycleError, TopologicalSorter

import sqlglot
from sqlglot import exp

from python_udfs.registry import NAMES
from warehouse import schema
from warehouse.errors import WeirhouseError
from warehouse.store.models import Model


@dataclass(frozen=True)
class Node:
    model: Model
    reads: list[str]
    sources: list[str]
    stored: str | None


def build_order(models: list[Model]) -> list[Node]:
    """Each model after those it reads."""
    by_name = _by_name(models)
    parsed = {name: _parse(model) for name, model in by_name.items()}
    try:
        order = list(TopologicalSorter({n: r for n, (r, _) in parsed.items()}).static_order())
    except CycleError as error:
        circle = " -> ".join(by_name[name].path for name in error.args[1])
        raise WeirhouseError(f"These views read each other in a circle: {circle}.") from None
    nodes: dict[str, Node] = {}
    for name in order:
        if model := by_name.get(name):
            reads, calls_estimator = parsed[name]
            sources = {s for r in reads for s in (nodes[r].sources if r in nodes else [r])}
            # A view that called Python would fail in every other client.
            stored = model.stored or ("site" if calls_estimator else None)
            nodes[name] = Node(model, reads, sorted(sources), stored)
    return list(nodes.values())


def _by_name(models: list[Model]) -> dict[str, Model]:
    by_name: dict[str, Model] = {}
    for model in models:
        name = model.name.lower()
        if name in by_name or name in schema.RECORD_TABLES:
            owner = by_name[name].path if name in by_name else "a table"
            raise WeirhouseError(f"{model.path} has the same name as {owner}. Rename the file.")
        by_name[name] = model
    return by_name


def _parse(model: Model) -> tuple[list[str], bool]:
    """The names that a model selects from, and whether it calls an estimator."""
    try:
        statements = sqlglot.parse(model.text, dialect="duckdb")
    except sqlglot.errors.SqlglotError as error:
        first = (getattr(error, "errors", None) or [{}])[0]
        place = f", line {first['line']}, column {first['col']}" if first.get("line") else ""
        raise WeirhouseError(f"{model.path}{place}: {first.get('description', error)}") from None
    statements = [s for s in statements if s and not isinstance(s, exp.Semicolon)]
    if len(statements) != 1 or not isinstance(statements[0], exp.Query | exp.Pivot):
        raise WeirhouseError(f"{model.path} must hold one select statement and nothing else.")
    tree = statements[0]
    ctes = {cte.alias.lower() for cte in tree.find_all(exp.CTE)}
    reads = {
        table.name.lower()
        for table in tree.find_all(exp.Table)
        if table.name and (table.db or table.name.lower() not in ctes or _shadowed(table))
    }
    calls = any(call.name.lower() in NAMES for call in tree.find_all(exp.Anonymous))
    return sorted(reads), calls


def _shadowed(table: exp.Table) -> bool:
    """True for the x inside `with x as (from x)`, which is the view and not the CTE."""
    cte = table.find_ancestor(exp.CTE)
    return bool(
        cte and cte.parent and cte.alias == table.name and not cte.parent.args.get("recursive")
    )
