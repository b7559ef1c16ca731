"""HTML reports and their figures.

`page.py` builds a page, `units.py` converts its numbers to the reader's units, and `plots.py`
makes empty figures. The other modules each hold one report, or the figures of one. matplotlib is
optional, so a module that needs it is imported only when its report is asked for.
"""
