"""The `bookproof` command: one small module a command."""
