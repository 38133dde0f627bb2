"""Parsing without trees, to try out what a parser would do.

Equal stacks are one object, and each remembers where a terminal leads from it. So trials that
converge share the rest of their work. Nothing in a stack depends on a text, so the next keystroke,
which tries much the same, takes over the stacks of the last.
"""

from __future__ import annotations

from collections.abc import Iterable
from weakref import WeakKeyDictionary

from errok_parser.machine import Machine
from errok_parser.rules import ERROR
from errok_parser.stack import BOTTOM, Frame

MAX_KEPT_STACKS = 10_000  # for one language; each takes under a kilobyte


class Stack:
    __slots__ = ("above", "acceptable", "below", "depth", "state", "steps")

    def __init__(self, state: int, below: Stack | None) -> None:
        self.state = state
        self.below = below or self
        self.depth: int = below.depth + 1 if below else 0
        self.above: dict[int, Stack] = {}
        self.steps: dict[int, Stack | None] = {}
        self.acceptable: list[int] | None = None


# A simulator takes its stacks out of here, so no two threads ever share any.
_kept: WeakKeyDictionary[Machine, list[Stack]] = WeakKeyDictionary()


class Simulator:
    def __init__(self, machine: Machine) -> None:
        self.machine = machine
        self._stacks = _kept.pop(machine, []) or [Stack(0, None)]
        self._by_frame = {id(BOTTOM): (BOTTOM, self._stacks[0])}  # the frame keeps its id taken

    def release(self) -> None:
        """Leaves the stacks to the next simulator, unless there are too many.

        They refer to each other in cycles, and cutting those spares the garbage collector.
        """
        if len(self._stacks) <= MAX_KEPT_STACKS:
            _kept[self.machine] = self._stacks
            return
        bottom = self._stacks[0]
        for stack in self._stacks:
            stack.above.clear()
            stack.steps.clear()
            stack.below = bottom

    def stack_of(self, frame: Frame) -> Stack:
        unknown = []
        while id(frame) not in self._by_frame:
            unknown.append(frame)
            frame = frame[3]
        stack = self._by_frame[id(frame)][1]
        for frame in reversed(unknown):
            stack = self.pushed(stack, frame[0])
            self._by_frame[id(frame)] = frame, stack
        return stack

    def pushed(self, stack: Stack, state: int) -> Stack:
        above = stack.above.get(state)
        if above is None:
            above = stack.above[state] = Stack(state, stack)
            self._stacks.append(above)
        return above

    def reduced(self, stack: Stack, count: int, symbol: int) -> Stack:
        for _ in range(count):
            stack = stack.below
        return self.pushed(stack, self.machine.gotos[stack.state][symbol])

    def step(self, stack: Stack, terminal: int) -> Stack | None:
        """The stack once a terminal is shifted, or None at an error. Recovery's inner loop."""
        if terminal in stack.steps:
            return stack.steps[terminal]
        machine = self.machine
        actions, defaults = machine.actions, machine.defaults
        ceiling = stack.depth + machine.max_empty_reductions
        passed = []
        while True:
            passed.append(stack)
            action = actions[stack.state].get(terminal, defaults[stack.state])
            if action >= 0 or stack.depth > ceiling:
                result = self.pushed(stack, action) if action > 0 else None
                break
            production = machine.productions[-action]
            for _ in production[2]:
                stack = stack.below
            state = machine.gotos[stack.state][production[1]]
            stack = stack.above.get(state) or self.pushed(stack, state)
            if terminal in stack.steps:
                result = stack.steps[terminal]
                break
            if len(passed) > 2 * ceiling:
                result = None
                break
        for stack in passed:
            stack.steps[terminal] = result
        return result

    def run(self, stack: Stack, terminals: Iterable[int]) -> Stack | None:
        """The stack once all of these are shifted, or None at the first error."""
        for terminal in terminals:
            after = self.step(stack, terminal)
            if after is None:
                return None
            stack = after
        return stack

    def settled(self, stack: Stack) -> Stack:
        """The stack after the reductions that need no lookahead."""
        machine = self.machine
        for _ in range(stack.depth + machine.max_empty_reductions):
            if machine.actions[stack.state] or not machine.defaults[stack.state]:
                break
            production = machine.productions[-machine.defaults[stack.state]]
            stack = self.reduced(stack, len(production.rhs), production.lhs)
        return stack

    def is_nonassociative(self, stack: Stack, terminal: int) -> bool:
        """Whether it is `%nonassoc` that refuses this terminal."""
        machine = self.machine
        for _ in range(stack.depth + machine.max_empty_reductions):
            row = machine.actions[stack.state]
            action = row.get(terminal, machine.defaults[stack.state])
            if action >= 0:
                return not action and terminal in row
            production = machine.productions[-action]
            stack = self.reduced(stack, len(production.rhs), production.lhs)
        return False

    def acceptable(self, stack: Stack) -> list[int]:
        """The terminals that can be shifted as themselves. A row of the table may list more."""
        stack = self.settled(stack)
        if stack.acceptable is None:
            stack.acceptable = [
                terminal
                for terminal in sorted(self.machine.actions[stack.state])
                if terminal != ERROR
                and (after := self.step(stack, terminal))
                and self.machine.accessing[after.state] == terminal
            ]
        return stack.acceptable.copy()
