"""The limits on an automaton. They count steps, so a grammar is refused on all machines or none."""

from __future__ import annotations

from errok_parser.limits import LimitError

MAX_STATES = 100_000
MAX_STEPS = 5_000_000  # for each stage; PostgreSQL's grammar takes under a tenth
BULK = 4  # table entries that count as one step when they are copied together


class Budget:
    __slots__ = ("left",)

    def __init__(self) -> None:
        self.left = MAX_STEPS

    def spend(self, steps: int) -> None:
        self.left -= steps
        if self.left < 0:
            raise LimitError(
                f"this grammar's automaton is too large: it takes more than {MAX_STEPS:,} steps "
                "to build"
            )


def check_state_count(count: int) -> None:
    if count > MAX_STATES:
        raise LimitError(f"this grammar's automaton has more than {MAX_STATES:,} states")
