"""Cases that Z3 finds by running the reference on stories with unknown prices, sizes and times."""

from bookproof.conformance.solving.pinned import solve_for

__all__ = ["solve_for"]
