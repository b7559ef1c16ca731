"""The parts of a batch, which runs many assessments. Each assessment is called a job.

jobs.py reads the jobs from a table or a folder. shared_inputs.py and units.py combine each job's
own values with those of the dialog. fingerprints.py tells which results are still up to date.
results.py runs one job, and workers.py and cluster.py run jobs in other processes.
"""
