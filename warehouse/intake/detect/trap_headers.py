"""What a header such as "Hatchery males, broodstock" says of a trap's fish."""

from dataclasses import dataclass
from functools import lru_cache

from warehouse.intake.detect.meanings import count_named
from warehouse.intake.vocabulary import Vocabulary

# All the fish that were handled, whatever became of them.
TRAPPED = "trapped"
SEXES = ("male", "female", "unsexed")


@dataclass(frozen=True)
class Group:
    species: str | None
    stage: str | None
    sex: str | None
    origin: str | None
    disposition: str | None
    # Weirs have a column of these too, so it does not show a sheet to be a trap's.
    is_morts: bool

    @property
    def is_removed(self) -> bool:
        return self.disposition not in (None, "passed", TRAPPED)

    def key(self) -> str:
        """The words that `map` takes for it."""
        words = (self.species, self.stage, self.origin, self.sex, self.disposition)
        return " ".join(filter(None, words))


@lru_cache(maxsize=4096)
def group_of(header: str, vocabulary: Vocabulary) -> Group | None:
    """None for a header that is no count, or has a word that is not known."""
    phrases, words = vocabulary.phrases("trap_words"), list(vocabulary.split(header))
    said, rest = set(), []
    while words:
        size = next((n for n in (3, 2, 1) if "".join(words[:n]) in phrases), 0)
        if size:
            said.add(phrases["".join(words[:size])][0])
        else:
            rest.append(words[0])
        del words[: size or 1]
    origins = said & {"hatchery", "wild"}
    fates = said - origins - {"neutral"}
    fates -= {TRAPPED} if len(fates) > 1 else set()
    if not (rest or origins or fates) or len(origins) > 1 or len(fates) > 1:
        return None
    fish = count_named(rest, "weir_daily", vocabulary)
    if not fish or fish.count_type:
        return None
    role, fate = "male" if fish.role == "m" else fish.role, min(fates, default=None)
    if role not in (None, "total", *SEXES):
        return None
    return Group(
        *(fish.species, fish.stage, role if role in SEXES else None, min(origins, default=None)),
        disposition="killed" if fate == "morts" else fate or (TRAPPED if role == "total" else None),
        is_morts=fate == "morts",
    )
