"""Writing results to layers and files, so that no failure can damage the user's data.

Before a run does any work, destinations.py checks that each output can be written, and guard.py
that none would overwrite an input. Each file is then written as a draft (drafts.py), and replaces
the old output only when all of the run's drafts are complete and all of its outputs are locked
(output_set.py).

Algorithms call sinks.py and early_copy.py for vector layers, rasters.py for rasters,
destinations.py for other files, and in_place.py to write results back onto the input layer.
"""
