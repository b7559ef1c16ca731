"""QGIS start-up: the provider, the menu and the command."""
