"""Z3, spoken to in SMT-LIB. That is quicker than building its terms from Python, and what is
exported for another solver to check is the very text that Z3 judged."""

import re
from collections.abc import Iterable, Sequence

import z3

from bookproof.proofs.symbols import variable_text

# In Z3's own units of work, not in seconds, so that a busy machine gives the same answers.
EFFORT = 20_000_000
_VALUE = re.compile(r"\s(\(-\s+)?(\d+)\)")


class Undecided(Exception):
    """The solver gave up, or a story ran away. It never counts as "impossible"."""


class _Assertions:
    """A stack of assertions, and the commands that turn it into the next one."""

    def __init__(self) -> None:
        self._held: Sequence[str] = ()

    def become(self, wanted: Sequence[str]) -> str:
        shared = 0
        for held, text in zip(self._held, wanted, strict=False):
            if held != text:
                break
            shared += 1
        surplus, self._held = len(self._held) - shared, wanted
        pushes = "".join(f"(push 1)(assert {text})\n" for text in wanted[shared:])
        return f"(pop {surplus})\n{pushes}" if surplus else pushes


class Solver:
    """Every query that proves unsatisfiable is an obligation, kept if `exporting`."""

    def __init__(self, exporting: bool = False, effort: int = EFFORT) -> None:
        self.obligations = 0
        self._context = z3.Context()
        self._declarations: dict[str, str] = {}
        self._asserted, self._exported = _Assertions(), _Assertions()
        self._export: list[str] | None = [] if exporting else None
        self._run(f"(set-option :rlimit {effort})")

    def solve(self, names: Sequence[str], conditions: Iterable[str]) -> dict[str, int] | None:
        """Values for the variables that meet all the conditions, or None if there are none."""
        for name in names:
            if name not in self._declarations:
                self._declarations[name] = f"(declare-const {variable_text(name)} Int)\n"
                self._run(self._asserted.become(()) + self._declarations[name])
        wanted = tuple(conditions)
        answer = self._run(self._asserted.become(wanted) + "(check-sat)")
        if answer == "sat":
            return self._values(names)
        if answer != "unsat":
            raise Undecided(f"Z3 answered {answer} on {wanted[-1][:200]}")
        self.obligations += 1
        if self._export is not None:
            self._export.append(self._exported.become(wanted) + "(check-sat)\n")
        return None

    def smtlib(self) -> str:
        """An incremental script in which every `check-sat` must answer `unsat`."""
        body = "".join(self._export or ())
        return f"(set-logic ALL)\n{''.join(self._declarations.values())}{body}"

    def _values(self, names: Sequence[str]) -> dict[str, int]:
        if not names:
            return {}
        reply = self._run(f"(get-value ({' '.join(map(variable_text, names))}))")
        numbers = _VALUE.findall(re.sub(r"\|[^|]*\|", "v", reply))
        values = (-int(digits) if minus else int(digits) for minus, digits in numbers)
        return dict(zip(names, values, strict=True))

    def _run(self, commands: str) -> str:
        try:
            return str(z3.Z3_eval_smtlib2_string(self._context.ref(), commands)).strip()
        except z3.Z3Exception as error:
            raise Undecided(f"Z3 stopped: {error}") from error
