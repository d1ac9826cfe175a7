"""The record of what a folder of reports holds, and its index page."""

import html
import itertools
import json
from pathlib import Path
from typing import Any

from warehouse import resources
from warehouse.report.files import publish
from warehouse.report.plan import Job

_RECORD = ".weirhouse-reports.json"
_FORMAT_NAMES = {"html": "Web page", "pdf": "PDF", "docx": "Word", "xlsx": "Workbook"}

Record = dict[str, dict[str, Any]]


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


def _row(out: Path, name: str, report: dict[str, Any]) -> str | None:
    files = {to: made for to, made in report["files"].items() if (out / f"{name}.{to}").exists()}
    links = [
        f'<a href="{html.escape(name)}.{to}">{words}</a>'
        for to, words in _FORMAT_NAMES.items()
        if to in files
    ]
    remarks = ["Simulated data."] if report["simulated"] else []
    if report["failed"]:
        remarks.append("The last render failed" + (", so these are out of date." if files else "."))
    elif len(set(files.values())) > 1:
        remarks.append("Some formats are older than others.")
    if not (links or report["failed"]):
        return None
    kind = "Annual" if report["kind"] == "annual" else "In-season"
    cells = (
        html.escape(str(report["year"])),
        kind,
        "<br>".join(filter(None, [" · ".join(links), *remarks])),
    )
    return "<tr>" + "".join(f"<td>{cell}</td>" for cell in cells) + "</tr>"


def _page(out: Path, record: Record) -> str:
    ordered = sorted(record.items(), key=lambda item: (item[1]["sites"], -item[1]["year"], item[0]))
    body = []
    for sites, reports in itertools.groupby(ordered, key=lambda item: str(item[1]["sites"])):
        if rows := [row for name, report in reports if (row := _row(out, name, report))]:
            body += [f"<h2>{html.escape(sites)}</h2>", '<table class="index">', *rows, "</table>"]
    styles = resources.folder("reports") / "styles"
    page = (styles / "index.html").read_text(encoding="utf-8")
    css = (styles / "report.css").read_text(encoding="utf-8")
    return page.replace("$css$", css).replace("$body$", "\n".join(body))


def write_index(out: Path, changes: Record) -> None:
    """Add to the record, and write the index page where that changes it."""
    record = read_record(out) | changes
    wanted = {
        out / _RECORD: json.dumps(record, indent=1, sort_keys=True).encode(),
        out / "index.html": _page(out, record).encode(),
    }
    publish({p: text for p, text in wanted.items() if not p.is_file() or p.read_bytes() != text})
