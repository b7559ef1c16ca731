"""Many assessments in one run."""
