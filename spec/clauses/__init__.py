"""The catalogue's entries, one module a rule."""
