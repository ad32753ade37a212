"""A venue's own parameters, read from a TOML file or from a set that ships with the kit."""

from bookproof.conformance.parameters.loader import load_parameters

__all__ = ["load_parameters"]
