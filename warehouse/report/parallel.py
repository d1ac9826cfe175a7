"""Render several reports at once, each in a process of its own so that none can harm another."""

import os
import pickle
import subprocess
import sys
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from pathlib import Path

from warehouse.errors import BusyError, WeirhouseError
from warehouse.report.engine.quarto import find_quarto
from warehouse.report.failure import RenderError
from warehouse.report.plan import Job


def _here(job: Job, formats: Sequence[str], out: Path) -> WeirhouseError | None:
    from warehouse.report.worker import render

    try:
        render(job, formats, out)
    except WeirhouseError as error:
        return error
    return None


def _apart(job: Job, formats: Sequence[str], out: Path) -> WeirhouseError | None:
    # multiprocessing would run the caller's script again unless it had a main guard.
    done = subprocess.run(
        [sys.executable, "-P", "-m", "warehouse.report.worker"],
        input=pickle.dumps((job, formats, out)),
        env=os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)},
        capture_output=True,
        check=False,
    )
    if not done.returncode:
        return None
    message = done.stderr.decode(errors="replace").strip()
    failure = BusyError if done.returncode == BusyError.exit_status else RenderError
    return failure(message or f"The render stopped with status {done.returncode}.")


def render_each(
    jobs: Sequence[Job], formats: Sequence[str], out: Path, at_once: int
) -> Iterator[tuple[Job, WeirhouseError | None]]:
    """Give each job as it ends, with its failure if it had one."""
    if jobs[0].engine == "quarto":
        find_quarto()
    if min(at_once, len(jobs)) <= 1:
        yield from ((job, _here(job, formats, out)) for job in jobs)
        return
    pool = ThreadPoolExecutor(at_once)
    try:
        running = {pool.submit(_apart, job, formats, out): job for job in jobs}
        for future in as_completed(running):
            yield running[future], future.result()
    finally:
        pool.shutdown(cancel_futures=True)
