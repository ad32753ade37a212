"""The reference engine: one small machine a rule, with no I/O and no solver."""
