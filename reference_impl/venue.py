"""Everything fixed that a rule may consult: the rulebook, the parameters and the readings."""

from bookproof.spec.config import Config
from bookproof.spec.readings import DEFAULT_CHOICES, Choices
from bookproof.spec.rulebooks import Rulebook

from .trace import Trace


class Venue:
    def __init__(
        self, rulebook: Rulebook, config: Config, choices: Choices = DEFAULT_CHOICES
    ) -> None:
        self.rulebook, self.config, self.choices = rulebook, config, choices
        self.is_c2 = rulebook.venue == "c2"
        self.is_edgx = rulebook.venue == "edgx"
        self.is_cboe = rulebook.venue == "cboe"
        self.before_amendment = rulebook.before
        self.trace = Trace()

    def reading(self, name: str) -> str:
        """The choice in force. Asking records that the step leaned on the reading."""
        self.trace.readings.append(name)
        return self.choices[name]
