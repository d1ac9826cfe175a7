"""A column that names sites is honoured or refused, and never merged in silence."""

from warehouse.errors import UsageError
from warehouse.intake.checks import Check
from warehouse.intake.declarations import Head
from warehouse.intake.faults import FileFault, listed
from warehouse.intake.fields import NULL, Fields
from warehouse.intake.options import SITE_KEY
from warehouse.intake.values import Typed
from warehouse.quoting import literal


def bind_sites(fields: Fields) -> dict[str, Head]:
    """The fields that may name sites, the surest first."""
    heads = fields.named("site")
    if not heads and not fields.job.site:
        raise _no_site(fields)
    found: dict[str, Head] = {}
    for head in heads[:1] if heads and heads[0].declared else heads:
        shown = "checks site" if fields.job.site or found else "site"
        found[fields.read(head, "site", shown_as=shown)] = head
    return found


def site_sql(heads: dict[str, Head], typed: Typed) -> str:
    fields, job = typed.fields, typed.fields.job
    named = {name: sites for name in heads if (sites := typed.values(name))}
    # A column headed "site" is the site, whatever streams or projects each has.
    exact = [name for name in named if not heads[name].meaning.rank]
    several = [name for name in exact or named if len(named[name]) > 1]
    name = next(iter(several or exact or named), None)
    if not job.site:
        if name is None:
            raise _no_site(fields)
        return _honoured(name, heads[name].label, typed)
    if several:
        raise _refused(several[0], heads[several[0]].label, typed)
    if name and named[name] != {job.site}:
        said = f"{heads[name].label} is {min(named[name])}, and the rows are loaded as {job.site}."
        fields.reading.notes.append(said)
        if job.season and exact and not set(job.site.split("-")) & set(min(named[name]).split("-")):
            setting = job.rules.setting("ignore", heads[name].label)
            mend = f"Check that the file belongs in this folder. If it does, give {setting}."
            job.report("warning", "other_site", said, mend, source_line=fields.header.line)
    return literal(job.site)


def _no_site(fields: Fields) -> UsageError:
    return UsageError(f"{fields.job.source.name} names no site. Give its key with --site.")


def _refused(name: str, label: str, typed: Typed) -> FileFault:
    job = typed.fields.job
    names = sorted({text.strip() for text, site in typed.read[name].items() if site})
    alone = "" if job.season else "Leave out --site to load each under its own key. "
    return FileFault(
        "several_sites",
        f"{label} names several sites: {listed(names)}.",
        f"{alone}To read one, give {job.rules.setting('where', label, names[0])}. "
        f"If they are parts of one site, give {job.rules.setting('ignore', label)}.",
        typed.fields.header.line,
    )


def _honoured(name: str, label: str, typed: Typed) -> str:
    fields, sites = typed.fields, sorted(typed.values(name))
    for site in sites:
        if not SITE_KEY.fullmatch(site):
            mend = f"Give it one: {fields.rules.setting('codes', 'site', site, 'KEY')}."
            raise FileFault("several_sites", f"{site}, under {label}, makes no site key.", mend)
    fields.reading.notes.append(f"{label} gives the site: {listed(sites)}.")
    if len(sites) > 1 and (blank := typed.is_blank(name)):
        message = f"{label} is blank, and the file holds several sites."
        fields.checks.append(
            Check("error", "missing_value", "site", blank, NULL, message, "Fill it in.")
        )
    return f"coalesce({name}, {literal(sites[0])})"
