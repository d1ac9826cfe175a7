import json
from pathlib import Path

import pytest

from warehouse.store import build


class Desk:
    """A project that holds creek 2020 (60 sockeye and 3 coho on 1 to 3 July), and its command."""

    def __init__(self, cli):
        self.cli = cli

    def write(self, name, *lines):
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).write_text("\n".join([*lines, ""]), encoding="utf-8")
        return name

    def load(self, *arguments, status=0):
        result = self.cli("load", *arguments)
        assert result.exit_code == status, result.output
        return result

    def lone(self, name, *lines, flags=(), table="weir_daily", site="creek", status=0):
        """Write a file, if there are lines, and load it alone."""
        name = self.write(name, *lines) if lines else name
        return self.load(name, "--table", table, "--site", site, *flags, status=status)

    def rows(self, query):
        result = self.cli("sql", query, "--format", "json")
        assert result.exit_code == 0, result.output
        return [tuple(row.values()) for row in json.loads(result.stdout)]

    @property
    def fish(self):
        return dict(self.rows("select species, sum(count) from weir_daily group by all"))

    @property
    def warnings(self):
        """Those about what a load did, as {check: message and mend}."""
        return dict(
            self.rows(
                "select check_name, string_agg(message || ' ' || mend, ' ') from findings "
                "where waiver is null and regexp_matches(check_name, 'rows|reversed') group by all"
            )
        )


@pytest.fixture
def records_only(request, monkeypatch, _creek):
    """Loads skip the estimates, which halves their cost, unless a test is marked `figures`."""
    if not request.node.get_closest_marker("figures"):
        monkeypatch.setattr(build, "refresh", lambda *_: None)


@pytest.fixture
def desk(cli, creek):
    return Desk(cli)
