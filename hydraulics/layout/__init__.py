"""From lines in plan to a directed tree of pipes, with its grades and spacing."""
