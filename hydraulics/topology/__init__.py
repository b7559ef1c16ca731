"""From drawn lines to a directed tree: junctions, outlets, directions of flow and inverts."""
