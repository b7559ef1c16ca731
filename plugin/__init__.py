"""The ways into Subdrain: the QGIS plugin with its provider and panel, and the command."""
