import json

import duckdb
import pytest

from python_udfs.registry import register


@pytest.fixture(scope="session")
def sql():
    """Evaluates one SQL expression: sql("petersen(?, ?, ?)", 431, 613, 127)."""
    with duckdb.connect() as connection:
        register(connection)
        yield lambda call, *values: connection.execute(f"select {call}", values).fetchall()[0][0]


@pytest.fixture(scope="session")
def oracle(shared):
    """A peer program's cases, by name."""

    def read(name):
        cases = json.loads((shared / "oracles" / f"{name}.json").read_text(encoding="utf-8"))
        return {case["case"]: case for case in cases}

    return read


@pytest.fixture(scope="session")
def klawock():
    """Histories and counts of Conitz (2010), Tables 3 to 5, with 000110 taken once."""
    streams = {
        "threemile": "100000:177 010000:237 001000:248 000100:189 000010:196 000001:76 110000:10 "
        "011000:8 001100:17 000110:10 000011:3 101000:5 100100:1 100010:4 010100:10 010010:3 "
        "001010:11 001001:1 000101:1 100011:1 011100:1 001110:1",
        "inlet": "10000:156 01000:191 00100:336 00010:209 00001:111 11000:4 01100:14 00110:10 "
        "00011:10 10100:4 10010:2 01010:6 01001:1 00101:5 01110:2",
        "halfmile": "10000:46 01000:20 00100:41 00010:32 00001:18 11000:4 00110:1 01010:2 00101:2",
    }
    rows = {name: [row.split(":") for row in text.split()] for name, text in streams.items()}
    return {name: ([h for h, _ in r], [int(n) for _, n in r]) for name, r in rows.items()}
