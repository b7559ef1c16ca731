"""The contents of files for other programs: SWMM, EPANET, CAD and survey instruments.

The functions here return text or bytes. The algorithms write those to disk through `writing`.
"""
