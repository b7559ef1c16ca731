"""Results as tables, shapes and words."""
