"""Builders for given-and-expect tests of escapement and history."""

from datetime import date, timedelta
from itertools import count

from tests.support import given, row

_tags = count(1)


def season(settings=None, seasons=None, **tables):
    """A warehouse with one season of these settings, or with `seasons`."""
    listed = [settings or {}] if seasons is None else seasons
    return given(seasons=[{"replicates": 200} | one for one in listed], **tables)


def table(connection, query):
    return connection.execute(query).fetchall()


def estimate(connection, method, study="main"):
    query = "select * from escapement_estimate where method = ? and study = ?"
    return row(connection, query, method, study)


def notes(connection, study="main"):
    """The fish concerned and the status of each note on a study."""
    query = "select problem, fish, status from study_note where study = ?"
    return {
        problem: tuple(rest) for problem, *rest in connection.execute(query, [study]).fetchall()
    }


def day(number):
    """Day 1 is 1 July 2020, a Wednesday."""
    return date(2020, 6, 30) + timedelta(number)


def tags(n):
    return [f"{next(_tags):05}" for _ in range(n)]


def fish(on, n=1, **columns):
    return {"date": day(on), "n_fish": n} | columns


def tally(on=None, **columns):
    return {"layout": "tally", "date": on and day(on)} | columns


def histories(counts, **columns):
    return [{"layout": "history", "history": h, "n_fish": n} | columns for h, n in counts.items()]


def two_samples(marked, examined, recaptured, **columns):
    return [tally(60, marked=marked, examined=examined, recaptured=recaptured, **columns)]


def counted(*counts, **columns):
    return [{"date": day(i), "count": n} | columns for i, n in enumerate(counts, 1)]


def weir(*counts, **columns):
    """Counts from day 1, with the week of zeros on each side that shows them to span the run."""
    quiet = [*range(-6, 1), *range(len(counts) + 1, len(counts) + 8)]
    return counted(*counts, **columns) + [
        columns | {"date": day(i), "count": 0, "marked": None} for i in quiet
    ]


def surveys(counts, **columns):
    return [{"date": day(on), "live": live} | columns for on, live in counts.items()]


def published(year, **figures):
    return [{"year": year, "quantity": name, "value": value} for name, value in figures.items()]


def chapman(marked, examined, recaptured):
    return (marked + 1) * (examined + 1) / (recaptured + 1) - 1


# Conitz (2010), Table 4, whose Jolly-Seber estimate is 7,411.47.
INLET = {
    "10000": 156, "01000": 191, "00100": 336, "00010": 209, "00001": 111,
    "11000": 4, "01100": 14, "00110": 10, "00011": 10, "10100": 4,
    "10010": 2, "01010": 6, "01001": 1, "00101": 5, "01110": 2,
}  # fmt: skip
