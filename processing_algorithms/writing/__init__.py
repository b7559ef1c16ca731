"""Where results go: destinations, layers, files and edits in place."""
