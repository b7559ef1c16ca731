"""subdrain:batch"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from .algorithm import Algorithm
from .batching import jobs as job_lists
from .batching.cluster import run_on_cluster
from .batching.fingerprints import Fingerprints
from .batching.jobs import Job
from .batching.results import Record, run_job, stored_record
from .batching.shared_inputs import Reads, shared_values
from .batching.workers import run_in_processes
from .parameters import kinds
from .parameters import shared as p
from .parameters.inputs import Inputs
from .reading.datasets import Dataset
from .results import fields as f
from .runtime.messages import InputError, tr, translatable
from .writing.folders import DraftFolder, clear_abandoned
from .writing.sinks import write_table
from .writing.targets import datasets_of, target_of

JOBS = kinds.Path(
    "JOBS",
    "Table of jobs",
    "One run a row: a name column, and columns named after the parameters. Paths are relative to "
    "the table.",
    basic=True,
)
FOLDER = kinds.Path(
    "FOLDER",
    "Folder of layouts",
    "In place of the table: one job for each layout file.",
    basic=True,
    folder=True,
)
WORKERS = kinds.Number(
    "WORKERS",
    "Workers",
    "How many jobs run at once, in separate processes.",
    basic=True,
    default=1,
    low=1,
    high=256,
    whole=True,
)
INPUT = replace(
    p.INPUT, help="For the jobs that name no layout of their own.", basic=False, required=False
)
OUTPUT_FOLDER = kinds.FileOutput(
    "OUTPUT_FOLDER", "Folder of results", "One GeoPackage for each job.", required=True
)
SUMMARY = kinds.Sink(
    "SUMMARY",
    "Summary",
    "One row for each job, with its totals or why it failed.",
    basic=True,
    geometry=kinds.TABLE,
)


class Batch(Algorithm):
    key = "batch"
    title = translatable("Assess many layouts")
    section = "assess"
    page = "batches"
    about = (
        translatable(
            "Assesses every row of a table of jobs, or every layout in a folder. Empty cells "
            "take the values of this dialog."
        ),
        translatable(
            "A bad job fails alone, with its reason in the summary. Each result appears whole or "
            "not at all, and a second run does only what is missing or changed."
        ),
    )
    declared = (JOBS, FOLDER, WORKERS, INPUT, *p.ASSESSMENT[1:], OUTPUT_FOLDER, SUMMARY)
    numbers = {"FAILED": translatable("Failed jobs")}
    holds_features = False
    scheduler = ""  # the address of a Dask scheduler, which only the command sets

    def createInstance(self) -> Batch:
        copy = Batch()
        copy.scheduler = self.scheduler
        return copy

    def execute(self, inputs: Inputs) -> dict[str, Any]:
        home, summary = target_of(inputs, OUTPUT_FOLDER), target_of(inputs, SUMMARY)
        if home is None:
            raise InputError(OUTPUT_FOLDER.name, tr("it is required. Choose a folder."))
        folder, records = home.file, dict[str, Record]()
        scratch = DraftFolder(folder)  # where other machines can see it too
        try:
            jobs = _read_jobs(inputs, shared_values(inputs, scratch.new, SUMMARY))
            jobs = job_lists.with_results(jobs, folder, summary.file if summary else None)
            todo = list(_unfinished(inputs, jobs, records))
            kept = sum(bool(record.totals) for record in records.values())
            inputs.log.inform(
                tr("Jobs: {count}. Already up to date: {kept}.", count=len(jobs), kept=kept)
            )
            for job, record in self._run(inputs, todo, records):
                records[job.result] = record
                inputs.log.feedback.setProgress(100 * len(records) / len(jobs))
        finally:
            scratch.remove()
            clear_abandoned(folder)

        ended = [records[job.result] for job in jobs]
        failed = [(job, record) for job, record in zip(jobs, ended) if not record.totals]
        for job, record in failed:
            inputs.log.warn(
                tr('The job "{name}" failed. {reason}', name=job.name, reason=record.message)
            )
            if not inputs.drafts.guard.holder(Dataset(Path(job.result))):
                _retire(Path(job.result))
        table = {
            f.JOB: [job.name for job in jobs],
            f.JOB_STATUS: ["ok" if record.totals else "failed" for record in ended],
            f.MESSAGE: [record.message or None for record in ended],
            **{
                total: [record.totals.get(total.name.upper(), float("nan")) for record in ended]
                for total in (f.TOTAL_FLOW, f.NETWORKS, f.FLAGGED)
            },
            f.FILE: [
                Path(job.result).name if record.totals else None for job, record in zip(jobs, ended)
            ],
        }
        return {
            OUTPUT_FOLDER.name: str(folder),
            "FAILED": len(failed),
            **write_table(inputs, SUMMARY, table),
        }

    def _run(
        self, inputs: Inputs, jobs: list[Job], records: dict[str, Record]
    ) -> Iterator[tuple[Job, Record]]:
        count, workers = len(records) + len(jobs), int(inputs.number(WORKERS))

        def pause() -> None:
            inputs.log.progress(len(records) / count)

        if self.scheduler:
            yield from run_on_cluster(jobs, self.scheduler, pause, inputs.log.inform)
        elif workers > 1:
            yield from run_in_processes(jobs, workers, pause)
        else:
            for job in jobs:
                pause()
                yield job, run_job(job, inputs.log.feedback)


def _read_jobs(inputs: Inputs, defaults: dict[str, Any]) -> list[Job]:
    if inputs.given(JOBS) == inputs.given(FOLDER):
        raise InputError(JOBS.name, tr("give either a table of jobs, or a FOLDER of layouts."))
    if inputs.given(JOBS):
        return job_lists.from_table(inputs, JOBS.name, inputs.text(JOBS), defaults)
    return job_lists.from_folder(FOLDER.name, inputs.text(FOLDER), defaults)


def _unfinished(inputs: Inputs, jobs: list[Job], records: dict[str, Record]) -> Iterator[Job]:
    """The jobs to run. Those that are up to date, or cannot be run, get their record at once."""
    reads, fingerprints, guard = Reads(), Fingerprints(), inputs.drafts.guard
    for job in jobs:
        inputs.log.progress(0)
        for name, holdings in reads.of(job.values).items():
            guard.hold(tr('{name} of the job "{job}"', name=name, job=job.name), holdings)
    guard.claim(SUMMARY.name, datasets_of(inputs, SUMMARY))
    for job in jobs:
        inputs.log.progress(0)
        result, fingerprint = Path(job.result), fingerprints.of(job.values, reads.of(job.values))
        stored, holder = stored_record(result), guard.holder(Dataset(result))
        if job.fault:
            records[job.result] = Record(job.fault)
        elif holder or stored and not stored.fingerprint:
            text = tr(
                '"{path}" is {what}, and would be lost. Rename the job, or move the file.',
                path=job.result,
                what=holder or tr("more than a result of a batch"),
            )
            records[job.result] = Record(text)
        elif stored and stored.fingerprint == fingerprint:
            records[job.result] = stored
        else:
            yield replace(job, fingerprint=fingerprint)


def _retire(result: Path) -> None:
    """Set aside the earlier result of a job that now fails, lest it pass for the current one."""
    if (stored := stored_record(result)) and stored.fingerprint:
        with suppress(OSError):
            result.replace(f"{result}.outdated")
