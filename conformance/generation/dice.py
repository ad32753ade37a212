"""The chance within one case."""

from random import Random
from typing import TypeVar

T = TypeVar("T")


class Dice(Random):
    def chance(self, percent: int) -> bool:
        return 100 * self.random() < percent

    def pick(self, *options: T) -> T:
        """An option that is repeated is that much likelier."""
        return options[int(len(options) * self.random())]

    def between(self, least: int, most: int) -> int:
        return least + int((most - least + 1) * self.random())

    def times(self, least: int, most: int) -> range:
        return range(self.between(least, most))

    def edge(self) -> int:
        """On a boundary, or one step to either side of it."""
        return self.pick(-1, 0, 0, 1)
