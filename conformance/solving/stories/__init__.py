"""Every story, by topic."""

from bookproof.conformance.solving.stories import drill, matching, stops

_TOPICS = (matching, stops, drill)
OUTLINES = [outline for module in _TOPICS for outline in module.TOPIC.outlines]
