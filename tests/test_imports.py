"""Imports run one way, and heavy libraries stay out of quick commands."""

import ast
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
BASE = {"atomic", "batch", "defaults", "errors", "quoting", "resources", "schema", "__version__"}
BASE |= {"inputs", "settings"}
MAY_IMPORT = {
    "warehouse/settings": set(),
    "warehouse/starter": BASE | {"intake"},
    "warehouse/intake": BASE,
    "warehouse/gate": BASE | {"intake"},
    "warehouse/store": BASE | {"python_udfs"},
    "warehouse/analysis": BASE | {"store", "python_udfs"},
    "warehouse/report": BASE | {"store", "status", "python_udfs"},
    "warehouse/simulate": BASE,
    "python_udfs": set(),
}


def parts_imported(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import | ast.ImportFrom):
            for alias in node.names:
                module = [node.module] if isinstance(node, ast.ImportFrom) else []
                package, *inside = ".".join([*module, alias.name]).split(".")
                if package == "python_udfs":
                    yield package
                elif package == "warehouse":
                    yield inside[0] if inside else package


@pytest.mark.parametrize("folder", MAY_IMPORT)
def test_imports_run_one_way(folder):
    imported = {part for path in (ROOT / folder).rglob("*.py") for part in parts_imported(path)}
    assert imported - {Path(folder).name} <= MAY_IMPORT[folder]


@pytest.mark.parametrize("arguments", [["--help"], ["sql", "from run_summary"], ["history"]])
def test_a_quick_command_imports_nothing_heavy(creek, arguments):
    done = subprocess.run(
        [sys.executable, "-X", "importtime", "-m", "warehouse", *arguments],
        cwd=creek.parent,
        capture_output=True,
        text=True,
        check=True,
    )
    imported = {line.split("|")[-1].strip() for line in done.stderr.splitlines()}
    assert "click" in imported
    assert not imported & {"great_expectations", "pandas", "scipy", "matplotlib", "sqlglot"}
