"""Reads the user's layers, rasters and tables into the SI arrays that the hydraulic core takes.

Start with `layout.py`, which reads a layer of drains and everything that goes with it, or with
`field_layout.py`, which reads the fields in which new drains are to be laid out. Every other
vector layer, such as the ditches or the obstacles, is read through `vectors.py`.

Faulty input is handled in one of two ways. A fault in one feature skips that feature and gives
it a note (see `notes.py`). A fault that affects the whole run raises an InputError.
"""
