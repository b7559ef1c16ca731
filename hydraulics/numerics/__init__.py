"""Array, line and profile tools that the methods share. They know nothing of drainage."""
