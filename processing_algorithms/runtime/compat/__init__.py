"""All that differs between operating systems, and between versions of QGIS and its libraries."""
