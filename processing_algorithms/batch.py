"""The algorithm subdrain:batch, which assesses many layouts or many variants of one.

Each assessment is a job, and comes from a row of a table or from a file in a folder. A job writes
one GeoPackage, which also holds the job's record: its totals, its warnings, and a fingerprint (a
hash) of everything that it read. A job whose result already has the right fingerprint is skipped,
so a batch that was interrupted or edited can simply be run again.

The jobs run one after another in this process, in several worker processes, or on a Dask cluster.
A job that fails does not stop the others. The summary has one row for each job.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from .algorithm import Algorithm
from .batching.cluster import run_on_cluster
from .batching.fingerprints import Fingerprints
from .batching.jobs import Job, jobs_from_folder, jobs_from_table, with_result_paths
from .batching.results import Record, run_job, stored_record
from .batching.shared_inputs import DatasetFinder, portable_values
from .batching.workers import run_in_processes
from .parameters import kinds, shared
from .parameters.groups import with_variants
from .parameters.inputs import Inputs
from .reading.datasets import Dataset
from .results import fields
from .runtime.messages import InputError, tr, translatable
from .writing.folders import DraftFolder, clear_abandoned
from .writing.sinks import write_table
from .writing.targets import datasets_replaced_by, target_of

JOBS = kinds.Path(
    "JOBS",
    "Table of jobs",
    'Each row is one assessment. The table needs a column "name", and its other columns are named '
    "after the parameters. Paths are relative to the table.",
    basic=True,
)
FOLDER = kinds.Path(
    "FOLDER",
    "Folder of layouts",
    "Each layout file in this folder is one job. Use it in place of the table.",
    basic=True,
    folder=True,
)
WORKERS = kinds.Number(
    "WORKERS",
    "Workers",
    "This many jobs run at once, in separate processes.",
    basic=True,
    default=1,
    low=1,
    high=256,
    whole=True,
)
INPUT = replace(
    shared.INPUT,
    help="These drains are used by the jobs that name no layout of their own.",
    basic=False,
    required=False,
)
OUTPUT_FOLDER = kinds.FileOutput(
    "OUTPUT_FOLDER", "Folder of results", "Each job writes one GeoPackage here.", required=True
)
SUMMARY = kinds.Sink(
    "SUMMARY",
    "Summary",
    "This table has one row for each job, with its totals or the reason why it failed.",
    basic=True,
    geometry=kinds.TABLE,
)

Records = dict[str, Record]  # the records of jobs that have ended, by the path of the job's result


class Batch(Algorithm):
    """Assesses every row of a table of jobs, or every layout in a folder.

    Attributes:
        scheduler: The address of a Dask scheduler to run the jobs on. Only the command sets it.
    """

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
            "A job that fails does not stop the others, and the summary says why it failed. Each "
            "result is written completely or not at all. A second run does only the jobs that "
            "are missing or have changed."
        ),
    )
    declared = (
        JOBS,
        FOLDER,
        WORKERS,
        *with_variants(shared.ASSESSMENT, INPUT),
        OUTPUT_FOLDER,
        SUMMARY,
    )
    numbers = {"FAILED": translatable("Failed jobs")}
    holds_features = False
    scheduler = ""

    def createInstance(self) -> Batch:
        """Return the copy that QGIS runs, with the same scheduler."""
        copy = Batch()
        copy.scheduler = self.scheduler
        return copy

    def execute(self, inputs: Inputs) -> dict[str, Any]:
        """Run the jobs, and return the folder of results, the count of failures and the summary."""
        target = target_of(inputs, OUTPUT_FOLDER)
        if target is None:
            raise InputError(OUTPUT_FOLDER.name, tr("This parameter is required. Choose a folder."))
        folder = target.file

        # Copies of the dialog's layers go among the results, where other machines can see them.
        scratch = DraftFolder(folder)
        try:
            jobs = _read_jobs(inputs, folder, scratch.new)
            records = self._run_jobs(inputs, jobs)
        finally:
            scratch.remove()
            clear_abandoned(folder)  # Workers that were killed have left their drafts.

        failed_jobs = [job for job in jobs if not records[job.result].succeeded]
        for job in failed_jobs:
            reason = records[job.result].message
            inputs.log.warn(tr('The job "{name}" failed. {reason}', name=job.name, reason=reason))
            _set_aside_old_result(inputs, Path(job.result))
        return {
            OUTPUT_FOLDER.name: str(folder),
            "FAILED": len(failed_jobs),
            **write_table(inputs, SUMMARY, _summary_table(jobs, records)),
        }

    def _run_jobs(self, inputs: Inputs, jobs: list[Job]) -> Records:
        """Run the jobs that are not up to date, and return the records of all the jobs."""
        jobs_to_run, records = _find_jobs_to_run(inputs, jobs)
        up_to_date_count = sum(record.succeeded for record in records.values())
        inputs.log.inform(
            tr("Jobs: {count}. Already up to date: {kept}.", count=len(jobs), kept=up_to_date_count)
        )

        def show_progress() -> None:
            """Move the progress bar, and stop if the user has cancelled."""
            inputs.log.progress(len(records) / len(jobs))

        for job, record in self._dispatch(inputs, jobs_to_run, show_progress):
            records[job.result] = record
            inputs.log.feedback.setProgress(100 * len(records) / len(jobs))
        return records

    def _dispatch(
        self, inputs: Inputs, jobs: list[Job], show_progress: Callable[[], None]
    ) -> Iterator[tuple[Job, Record]]:
        """Run jobs on the cluster, in workers or in this process, and yield each as it ends."""
        worker_count = int(inputs.number(WORKERS))
        if self.scheduler:
            yield from run_on_cluster(jobs, self.scheduler, show_progress, inputs.log.inform)
        elif worker_count > 1:
            yield from run_in_processes(jobs, worker_count, show_progress)
        else:
            for job in jobs:
                show_progress()
                yield job, run_job(job, inputs.log.feedback)


def _read_jobs(inputs: Inputs, results_folder: Path, scratch_folder: Path) -> list[Job]:
    """Return the jobs of the table or the folder, each with the path of its result."""
    dialog_values = portable_values(inputs, scratch_folder, SUMMARY)
    if inputs.given(JOBS) == inputs.given(FOLDER):
        raise InputError(JOBS.name, tr("Give either this table or FOLDER, but not both."))
    if inputs.given(JOBS):
        jobs = jobs_from_table(inputs, JOBS.name, inputs.text(JOBS), dialog_values)
    else:
        jobs = jobs_from_folder(FOLDER.name, inputs.text(FOLDER), dialog_values)
    summary = target_of(inputs, SUMMARY)
    return with_result_paths(jobs, results_folder, summary.file if summary else None)


def _find_jobs_to_run(inputs: Inputs, jobs: list[Job]) -> tuple[list[Job], Records]:
    """Find out which jobs have to be run.

    Returns:
        The jobs to run, with their fingerprints; and the records of the others, which are either
        up to date or cannot be run.
    """
    finder = DatasetFinder()
    _guard_job_inputs(inputs, jobs, finder)
    fingerprints = Fingerprints()
    jobs_to_run = []
    records = {}
    for job in jobs:
        inputs.log.progress(0)  # This lets the user cancel while large files are read.
        fingerprint = fingerprints.of(job.values, finder.read_by(job.values))
        stored = stored_record(Path(job.result))
        fault = job.fault or _reason_not_to_overwrite(inputs, job.result, stored)
        if fault:
            records[job.result] = Record(message=inputs.log.with_labels(fault))
        elif stored and stored.fingerprint == fingerprint:
            records[job.result] = stored
        else:
            jobs_to_run.append(replace(job, fingerprint=fingerprint))
    return jobs_to_run, records


def _guard_job_inputs(inputs: Inputs, jobs: list[Job], finder: DatasetFinder) -> None:
    """Protect all that the jobs read from being overwritten, and stop if the summary would."""
    guard = inputs.drafts.guard
    for job in jobs:
        inputs.log.progress(0)
        for name, datasets in finder.read_by(job.values).items():
            guard.register(tr('{name} of the job "{job}"', name=name, job=job.name), datasets)
    guard.claim(SUMMARY.name, datasets_replaced_by(inputs, SUMMARY))


def _reason_not_to_overwrite(inputs: Inputs, path: str, stored: Record | None) -> str:
    """Return why a job may not write its result to `path`, or "" if it may.

    `stored` is the record in the file that is there, or None if there is no such file.
    """
    user = inputs.drafts.guard.user_of(Dataset(Path(path)))
    if user:
        return tr(
            'The file "{path}" is {what}, and would be lost. Rename the job, or move the file.',
            path=path,
            what=user,
        )
    if stored and not stored.fingerprint:
        return tr(
            'The file "{path}" is not a result of a batch, and would be lost. Rename the '
            "job, or move the file.",
            path=path,
        )
    return ""


def _set_aside_old_result(inputs: Inputs, result: Path) -> None:
    """Rename the earlier result of a job that has failed, so that it cannot pass for current."""
    if inputs.drafts.guard.user_of(Dataset(result)):
        return
    stored = stored_record(result)
    if stored and stored.fingerprint:
        with suppress(OSError):
            result.replace(f"{result}.outdated")


def _summary_table(jobs: list[Job], records: Records) -> fields.Table:
    """Return the summary, which has one row for each job."""
    job_records = [records[job.result] for job in jobs]
    table: fields.Table = {
        fields.JOB: [job.name for job in jobs],
        fields.JOB_STATUS: ["ok" if record.succeeded else "failed" for record in job_records],
        fields.MESSAGE: [record.message or None for record in job_records],
    }
    for field in (fields.TOTAL_FLOW, fields.NETWORKS, fields.FLAGGED):
        output_name = field.name.upper()
        table[field] = [record.totals.get(output_name, math.nan) for record in job_records]
    table[fields.FILE] = [
        Path(job.result).name if record.succeeded else None
        for job, record in zip(jobs, job_records)
    ]
    return table
