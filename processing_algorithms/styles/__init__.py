"""How result layers look: renderers, aliases and map tips."""
