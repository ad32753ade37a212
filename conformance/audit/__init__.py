"""Judging a recorded exchange, with no engine present."""

from bookproof.conformance.audit.auditor import audit
from bookproof.conformance.audit.findings import Audit

__all__ = ["Audit", "audit"]
