"""Where a story gets its inputs: symbols while it is explored, integers when it is replayed."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping, Sequence
from typing import TypeVar

from bookproof.proofs.conditions import Model
from bookproof.spec.readings import READINGS, Choices

T = TypeVar("T")


class Excluded(BaseException):
    """The inputs break an assumption. Like `SystemExit`, it passes through `except Exception`."""


class Source(ABC):
    """A name stands for one input: asking for it again gives the same one."""

    @abstractmethod
    def integer(self, name: str, least: int | None = None, most: int | None = None) -> int:
        """Any integer within the bounds, which are inclusive and may be symbols."""

    @abstractmethod
    def choice(self, name: str, options: Sequence[T]) -> T:
        """Each of the options in turn. A model holds its index."""

    @abstractmethod
    def assume(self, condition: bool) -> None:
        """Leave out the inputs for which the condition is false."""

    def flag(self, name: str) -> bool:
        return self.choice(name, (False, True))

    def optional(self, name: str, least: int | None = None, most: int | None = None) -> int | None:
        """None, or any integer within the bounds."""
        return self.integer(name, least, most) if self.flag(f"has {name}") else None

    def readings(self) -> Choices:
        """Every choice of every reading. Only a reading that the code consults makes paths."""
        return _AnyReadings(self)

    def _assume_within(self, value: int, least: int | None, most: int | None) -> int:
        if least is not None:
            self.assume(value >= least)
        if most is not None:
            self.assume(value <= most)
        return value


class Plain(Source):
    """The inputs of one model, as plain integers: `story(Plain(path.model))`."""

    def __init__(self, model: Model) -> None:
        self.model = model

    def integer(self, name: str, least: int | None = None, most: int | None = None) -> int:
        return self._assume_within(self.model[name], least, most)

    def choice(self, name: str, options: Sequence[T]) -> T:
        return options[self.model[name]]

    def assume(self, condition: bool) -> None:
        if not condition:
            raise Excluded


class _AnyReadings(Mapping[str, str]):
    def __init__(self, source: Source) -> None:
        self._source = source

    def __getitem__(self, name: str) -> str:
        return self._source.choice(f"reading {name}", tuple(READINGS[name].choices))

    def __iter__(self) -> Iterator[str]:
        return iter(READINGS)

    def __len__(self) -> int:
        return len(READINGS)
