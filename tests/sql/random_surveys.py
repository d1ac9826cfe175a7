"""Small, untidy harvest surveys, for tests of what must hold of any survey."""

import datetime
import random

FIRST_DAY = datetime.date(2020, 7, 5)


def random_surveys(count, seed):
    """The tables for `given`: a site for each survey, every other one sampled in two stages."""
    draw = random.Random(seed)
    tables = {"seasons": [], "interview": [], "fishery_day": []}
    for number in range(count):
        site = f"site-{number}"
        tables["seasons"].append({"site": site})
        days = [
            FIRST_DAY + datetime.timedelta(n) for n in draw.sample(range(25), draw.randint(1, 9))
        ]
        if number % 2:
            tables["fishery_day"] += [
                {"site": site, "date": day, "sampled": draw.random() < 0.8} for day in days[1:]
            ]
        for party in range(draw.randint(1, 18)):
            day = draw.choice(days)
            gears = ["seine", "rod", "gillnet", None]
            usual_gear = gears[(day - FIRST_DAY).days // 7]
            common = {
                "site": site,
                "party": party,
                "date": day,
                "gear": usual_gear if draw.random() < 0.7 else draw.choice(gears),
                "interviewed": draw.random() < 0.85,
                "hours": draw.choice([None, 0, 1.5, 4]),
            }
            for species, blank in (("sockeye", 0), ("coho", 0.1)):
                known = common["interviewed"] and draw.random() >= blank
                harvest = draw.randint(0, 40) if known else None
                tables["interview"].append(common | {"species": species, "harvest": harvest})
    return tables
