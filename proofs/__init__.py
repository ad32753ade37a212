"""The symbolic executor, and the theorems that it proves about the reference."""
