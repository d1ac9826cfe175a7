"""The record of what a folder of reports holds, and its index page."""

import html
import itertools
import json
from collections.abc import Collection
from datetime import datetime
from pathlib import Path
from typing import Any

from warehouse import resources
from warehouse.report.files import publish
from warehouse.report.plan import Job
from warehouse.store.attempts import Refusal

_RECORD = ".weirhouse-reports.json"
_FORMAT_NAMES = {"html": "Web page", "pdf": "PDF", "docx": "Word", "xlsx": "Workbook"}

Record = dict[str, dict[str, Any]]
Season = tuple[str, int]


def read_record(out: Path) -> Record:
    """Each report's sites, year, and the fingerprint that each of its files was made from."""
    try:
        record = dict(json.loads((out / _RECORD).read_text(encoding="utf-8")))
        keys = {"sites", "year", "kind", "simulated", "failed", "files"}
        return {name: entry for name, entry in record.items() if set(entry) == keys}
    except (OSError, ValueError, TypeError):
        return {}  # everything is rendered again


def entry(job: Job, before: Record, files: dict[str, str], *, failed: bool) -> dict[str, Any]:
    """A report's record after a render."""
    return {
        "sites": " and ".join(subject.name for subject in job.subjects),
        "year": job.year,
        "kind": job.kind,
        "simulated": any(subject.simulated for subject in job.subjects),
        "failed": failed,
        "files": before.get(job.name, {}).get("files", {}) | files,
    }


def _row(out: Path, name: str, report: dict[str, Any], stored: Collection[Season]) -> str | None:
    files = {to: made for to, made in report["files"].items() if (out / f"{name}.{to}").exists()}
    links = [
        f'<a href="{html.escape(name)}.{to}">{words}</a>'
        for to, words in _FORMAT_NAMES.items()
        if to in files
    ]
    remarks = ["Simulated data."] if report["simulated"] else []
    sites = name.rpartition(f"-{report['year']}")[0].split("_")
    if any((site, report["year"]) not in stored for site in sites):
        remarks.append("This season is no longer in the warehouse.")
    elif report["failed"]:
        remarks.append("The last render failed" + (", so these are out of date." if files else "."))
    elif len(set(files.values())) > 1:
        remarks.append("Some formats are older than others.")
    if not (links or report["failed"]):
        return None
    kind = {"inseason": "In-season", "goal": "Goal review"}.get(report["kind"], "Annual")
    if report["kind"] == "goal" and (species := name.rpartition("-goal")[2]):
        kind += html.escape(f", {species[1:]}")
    cells = (
        html.escape(str(report["year"])),
        kind,
        "<br>".join(filter(None, [" · ".join(links), *remarks])),
    )
    return "<tr>" + "".join(f"<td>{cell}</td>" for cell in cells) + "</tr>"


def _notice(refusal: Refusal) -> str:
    """Where the first error is, and not its value, which may be a party's catch."""
    seasons = [f"{site} {year}" for site, year in refusal.seasons[:5]]
    what = ", ".join(seasons or (Path(path).name for path in refusal.paths[:5]))
    first = refusal.findings[0]
    place = ", ".join(filter(None, [first["file"], first["line"] and f"line {first['line']}"]))
    errors = "an error" if refusal.errors == 1 else f"{refusal.errors:,} errors, the first"
    since = datetime.fromisoformat(refusal.first_at)
    words = (
        f"The load of {what} was refused on {since.day} {since:%B %Y at %H:%M} UTC, because of "
        f"{errors} in {place or 'its files'}. The reports lack what it would have brought."
    )
    return f'<p class="refused">{html.escape(words)}</p>'


def _page(out: Path, record: Record, stored: Collection[Season], refusals: list[Refusal]) -> str:
    ordered = sorted(record.items(), key=lambda item: (item[1]["sites"], -item[1]["year"], item[0]))
    body = [_notice(refusal) for refusal in refusals if refusal.stands]
    for sites, reports in itertools.groupby(ordered, key=lambda item: str(item[1]["sites"])):
        if rows := [row for name, report in reports if (row := _row(out, name, report, stored))]:
            body += [f"<h2>{html.escape(sites)}</h2>", '<table class="index">', *rows, "</table>"]
    styles = resources.folder("reports") / "styles"
    page = (styles / "index.html").read_text(encoding="utf-8")
    css = (styles / "report.css").read_text(encoding="utf-8")
    return page.replace("$css$", css).replace("$body$", "\n".join(body))


def write_index(
    out: Path, changes: Record, stored: Collection[Season], refusals: list[Refusal]
) -> None:
    """Add to the record, and write the index page where that changes it."""
    record = read_record(out) | changes
    wanted = {
        out / _RECORD: json.dumps(record, indent=1, sort_keys=True).encode(),
        out / "index.html": _page(out, record, stored, refusals).encode(),
    }
    publish({p: text for p, text in wanted.items() if not p.is_file() or p.read_bytes() != text})
