"""The terminals that may come next, given the text before the cursor as it is written.

Recovery may have skipped or mended a half-typed statement, since it could not know that the rest
was about to be typed. So the last tokens are run through the parser again, without its repairs.
"""

from __future__ import annotations

from itertools import islice

from errok.features.cursor import leaves_before
from errok_parser.parser import Parser
from errok_parser.result import Parse
from errok_parser.simulation import Simulator, Stack
from errok_parser.stack import BOTTOM
from errok_parser.tree import Node

# How many tokens to go back. The nearer tries serve where a real slip lies among the farther.
_LOOKBACKS = (60, 15, 4, 1)
_MOST_TOKENS = 300


def expected_terminals(parser: Parser, parse: Parse, offset: int) -> list[int]:
    top, gotos = parse.root.children[0], parser.tables.gotos[0]
    if parse.root.damaged and parse.recovery == "resilient" and isinstance(top, Node):
        written = (leaf for leaf in leaves_before(parse.root, offset) if not leaf.trivia)
        leaves = list(islice(written, _MOST_TOKENS))
        for count in _LOOKBACKS if leaves and top.symbol in gotos else ():
            whole = (gotos[top.symbol], top, top.width, BOTTOM)
            frame, _ = parser.machine.rewound(whole, leaves[:count][-1].start)
            while frame is not BOTTOM and not frame[1].width:
                frame = parser.machine.unshifted(frame)
            simulator = Simulator(parser.machine)
            stack: Stack | None = simulator.stack_of(frame)
            again = [leaf for leaf in leaves if leaf.start >= frame[2]]
            for leaf in reversed(again):
                stack = stack and simulator.step(stack, leaf.token.lexed)
            expected = simulator.acceptable(stack) if stack else None
            simulator.release()
            if expected is not None and len(again) < _MOST_TOKENS:
                return expected
    return parser.expected_at(parse, offset)
