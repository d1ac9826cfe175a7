"""Files that repeat each other are refused, and different fish that look alike are not."""

import random

import pytest

from tests.seasons import write_season
from warehouse import intake
from warehouse.gate import repeats

HEADS = {
    "weir_daily": "date,sockeye,coho",
    "interview": "date,gear,hours,sockeye",
    "asl_sample": "date,sex,age,length_mm",
    "capture_event": "date,tag,sex,length_mm",
    "otolith": "date,marked",
    "visual_survey": "date,live",
    "water_daily": "date,temperature_c",
}


def simulated(table, seed, days=12, each_day=6):
    """A crew's rows. The values are coarse, so that those of two crews often agree."""
    draw = random.Random(f"{table}{seed}")
    sex, length = (lambda: draw.choice("MF")), (lambda: draw.randrange(480, 560, 10))
    cells = {
        "weir_daily": lambda: f"{draw.randint(0, 40)},{draw.randint(0, 2)}",
        "interview": lambda: f"rod,{draw.randint(1, 3)},{draw.randint(0, 3)}",
        "asl_sample": lambda: f"{sex()},{draw.choice(['1.2', '1.3'])},{length()}",
        "capture_event": lambda: f",{sex()},{length()}",
        "otolith": lambda: draw.choice(["yes", "no"]),
        "visual_survey": lambda: draw.randint(0, 40),
        "water_daily": lambda: draw.randint(80, 120) / 10,
    }[table]
    is_daily = table in ("weir_daily", "visual_survey", "water_daily")
    return [
        f"2020-07-{day:02},{cells()}"
        for day in range(1, days + 1)
        for _ in range(1 if is_daily else draw.randint(1, 2 * each_day))
    ]


def found(folder, files, **tables):
    for name, lines in files.items():
        head = [] if lines[0].startswith("date") else [HEADS[name.split("-")[0]]]
        tables[name] = "\n".join([*head, *lines, ""])
    with intake.stage([write_season(folder, **tables)]) as batch:
        assert not batch.connection.execute(
            "from staged.finding where severity = 'error'"
        ).fetchall()
        repeats.find(batch)
        return batch.connection.execute(
            "select table_name, source_file, severity from staged.finding "
            "where check_name = 'repeated_file' order by all"
        ).fetchall()


def test_an_earlier_export_with_a_few_rows_different_in_every_table(tmp_path):
    files = {}
    for table in HEADS:
        final, other = simulated(table, 1), simulated(table, 2)
        earlier = final[: len(final) * 3 // 4]
        files |= {f"{table}-office": final, f"{table}-on-the-boat": [other[0], *earlier[:0:-1]]}
    assert found(tmp_path, files) == [(t, f"{t}-on-the-boat.csv", "error") for t in sorted(HEADS)]


@pytest.mark.parametrize(("days", "each_day"), [(2, 2), (12, 1), (28, 6), (3, 40)])
def test_different_crews_on_the_same_days(tmp_path, days, each_day):
    files = {
        f"{table}-{crew}": simulated(table, crew, days, each_day)
        for table in HEADS
        for crew in ("north", "south", "east")
    }
    assert found(tmp_path, files) == []


@pytest.mark.parametrize(
    "name",
    [
        "0711 (1)",
        "0711 - Copy",
        "0711b",
        "0711_corrected",
        "0711-DESKTOP-4F2K9",
        "0711 (camp's conflicted copy 2020-07-12)",
        "jul11",
    ],
)
def test_a_resent_day_with_another_count(tmp_path, name):
    files = {"weir_daily-0711": ["2020-07-11,110,"], f"weir_daily-{name}": ["2020-07-11,115,"]}
    assert [severity for *_, severity in found(tmp_path, files)] == ["error"]


@pytest.mark.parametrize("names", [("upper", "lower"), ("1", "2"), ("0711-am", "0711-pm")])
def test_two_counts_of_one_day_under_names_of_their_own(tmp_path, names):
    files = {f"weir_daily-{n}": [f"2020-07-11,{110 + i},1"] for i, n in enumerate(names)}
    assert found(tmp_path, files) == []


def test_the_labs_file_beside_the_crews(tmp_path):
    aged = simulated("asl_sample", 1)
    unaged = [line.replace("1.2", "").replace("1.3", "") for line in aged]
    assert len(found(tmp_path, {"asl_sample": unaged, "asl_sample-lab": aged})) == 1


@pytest.mark.parametrize("table", ["interview", "asl_sample"])
def test_a_resend_with_its_date_corrected(tmp_path, table):
    sent = simulated(table, 1, days=1, each_day=30)
    again = [line.replace("-07-01", "-07-02") for line in sent]
    other = [line.replace("-07-01", "-07-03") for line in simulated(table, 2, 1, 30)]
    files = {f"{table}-0701": sent, f"{table}-0702": again, f"{table}-0701 (1)": other}
    assert found(tmp_path, files) == [(table, f"{table}-0702.csv", "error")]


def test_a_copy_with_one_column_tidied(tmp_path):
    parties = [f"{line},sport" for line in simulated("interview", 1)]
    tags = [f"2020-07-01,{tag:04},M,500" for tag in range(98, 103)]
    counts = [f"2020-08-0{day},{live},Mill" for day, live in enumerate((112, 873, 655), 1)]
    files = {
        "interview": [f"{HEADS['interview']},fishery", *parties],
        "interview-office": [f"{HEADS['interview']},fishery", *(f"{p}s" for p in parties)],
        "capture_event": tags,
        "capture_event-excel": [tag.replace(",00", ",").replace(",0", ",") for tag in tags],
        "visual_survey": ["date,live,stream", *counts],
        "visual_survey-office": ["date,live,stream", *(f"{count} Creek" for count in counts)],
    }
    assert [table for table, *_ in found(tmp_path, files)] == [
        "capture_event",
        "interview",
        "visual_survey",
    ]


def test_two_weeks_of_wild_otoliths_and_two_hours_of_one_day(tmp_path):
    files = {
        f"otolith-070{day}": [
            "date,specimen,marked",
            *(f"2020-07-0{day},{n},no" for n in range(20)),
        ]
        for day in (1, 8)
    } | {
        f"weir_daily-0701-{hour}00": ["date,time,sockeye", f"2020-07-01,{hour}:00,{hour}"]
        for hour in (10, 11)
    }
    assert found(tmp_path, files) == []


def test_alike_fish_on_different_cards(tmp_path):
    fish = list(enumerate(simulated("asl_sample", 1)))
    files = {
        f"asl_sample-{card}": [f"{HEADS['asl_sample']},card,fish_number"]
        + [f"{line},{card},{number}" for number, line in fish]
        for card in (1, 2)
    }
    assert found(tmp_path, files) == []


def test_the_users_word_lets_both_load(tmp_path):
    files = {
        f"weir_daily-{bank}": ["2020-07-11,110,", f"2020-07-{d},7,"]
        for bank, d in (("left", 12), ("right", 13))
    }
    waiver = "action,check,file,reason\nwaive,repeated_file,weir_daily-left.csv,Two chutes.\n"
    assert found(tmp_path, files, corrections=waiver) == [
        ("weir_daily", "weir_daily-left.csv", "warning")
    ]
