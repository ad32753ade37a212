"""A gallery of engines with one realistic fault each, which the kit must find and name."""

from bookproof.strength.gallery.engine import FaultyEngine, fault_named, faulty_engine
from bookproof.strength.gallery.faults import FAULTS

__all__ = ["FAULTS", "FaultyEngine", "fault_named", "faulty_engine"]
