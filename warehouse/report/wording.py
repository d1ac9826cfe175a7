"""Figures as a sentence gives them, each with its precision and any caution."""

from warehouse.report import rounding
from warehouse.report.rows import Row
from warehouse.report.text import Markdown, markdown, sentence


def species_name(species: str) -> str:
    """A species as a sentence names it: sockeye salmon, Chinook salmon, Dolly Varden."""
    name = {"chinook": "Chinook", "dolly varden": "Dolly Varden"}.get(species, species)
    return f"{name} salmon" if species in ("sockeye", "coho", "chinook", "pink", "chum") else name


def counted(number: float | None, one: str, many: str | None = None) -> str:
    """A number with its noun: 1 day, 19 days."""
    return f"{rounding.count(number)} {one if number == 1 else many or one + 's'}"


def stated(row: Row, unit: str = "fish") -> Markdown:
    """An estimate with what is known of its precision: 7,400 fish (95% CI 5,700–12,100; CV 23%).

    The row needs `estimate`, and may have `se`, `ci_low`, `ci_high`, `cv` and `status`.
    """
    if row.estimate is None:
        return markdown("not estimable")
    se, low, high = row.get("se"), row.get("ci_low"), row.get("ci_high")
    details = []
    if low is not None and high is None and se is None:
        se = (row.estimate - low) / 2  # for the rounding alone
        details.append(markdown("95% CI from {}, with no upper limit", rounding.estimate(low, se)))
    elif low is not None and high not in (None, low):
        details.append(markdown("95% CI {}", rounding.interval(low, high, se)))
    elif se:
        details.append(
            markdown(
                "SE {}{}",
                "at least " if row.get("se_is_lower_bound") else "",
                rounding.estimate(se, se),
            )
        )
    if row.get("cv"):
        details.append(markdown("CV {}", rounding.percent(row.cv)))
    if row.get("status") == "caution":
        details.append(markdown("**use with caution**"))
    text = markdown("{} {}", rounding.estimate(row.estimate, se), unit).source.rstrip()
    return Markdown(text + (f" ({'; '.join(d.source for d in details)})" if details else ""))


def caution(row: Row) -> Markdown:
    """Why an estimate needs care, as a sentence; nothing for one that is `ok`."""
    if row.get("status") in (None, "ok") or not row.get("note"):
        return Markdown("")
    return markdown("**Caution:** {}" if row.status == "caution" else "{}", sentence(row.note))
