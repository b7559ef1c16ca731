"""The core's results, turned into table columns, geometries, notes and log messages.

Nothing in this folder writes a file. A result is a `fields.Table`, which holds a column of SI
values for each result field, often with a `shapes.Shapes` that holds a geometry for each row.
"""
