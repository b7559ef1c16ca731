"""What the QGIS desktop shows: the menu and its windows."""
