"""The terminals that may come next, given the text before the cursor as it is written.

Recovery may have skipped or mended a half-typed statement, since it could not know that the rest
was about to be typed. So the last tokens are run through the parser again, without its repairs.
"""

from __future__ import annotations

from itertools import islice

from errok_parser.machine import Machine
from errok_parser.parser import Parser
from errok_parser.result import Parse
from errok_parser.simulation import Simulator
from errok_parser.stack import BOTTOM, Frame
from errok_parser.tree import Node
from errok_parser.walk import Leaf, leaves_before

# How many tokens to go back. The nearer tries serve where a real slip lies among the farther.
_LOOKBACKS = (60, 15, 4, 1)
_MOST_TOKENS = 300


def expected_at(parser: Parser, parse: Parse, offset: int) -> list[int]:
    """The terminals that may follow the last token that ends by `offset`."""
    is_resilient = parse.recovery == "resilient"
    root = parse.root if is_resilient else parser.parse(parse.text).root
    top, gotos = root.children[0], parser.tables.gotos[0]
    if not isinstance(top, Node) or top.symbol not in gotos:
        return []
    whole: Frame = (gotos[top.symbol], top, top.width, BOTTOM)
    if root.damaged and is_resilient:
        written = (leaf for leaf in leaves_before(root, offset) if not leaf.trivia)
        leaves = list(islice(written, _MOST_TOKENS))
        for count in _LOOKBACKS if leaves else ():
            frame = _stack_at(parser.machine, whole, leaves[:count][-1].start)
            again = [leaf for leaf in reversed(leaves) if leaf.start >= frame[2]]
            expected = _acceptable_after(parser.machine, frame, again)
            if expected is not None and len(again) < _MOST_TOKENS:
                return expected
    return _acceptable_after(parser.machine, _stack_at(parser.machine, whole, offset), []) or []


def _stack_at(machine: Machine, whole: Frame, offset: int) -> Frame:
    frame, _ = machine.rewound(whole, offset)
    while frame is not BOTTOM and not frame[1].width:  # what recovery made up is yet to come
        frame = machine.unshifted(frame)
    return frame


def _acceptable_after(machine: Machine, frame: Frame, leaves: list[Leaf]) -> list[int] | None:
    """None if the leaves do not parse from this stack."""
    simulator = Simulator(machine)
    stack = simulator.run(simulator.stack_of(frame), (leaf.token.lexed for leaf in leaves))
    expected = simulator.acceptable(stack) if stack else None
    simulator.release()
    return expected
