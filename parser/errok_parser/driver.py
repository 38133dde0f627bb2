"""The LR loop, with reuse. It runs until the text is accepted or has an error."""

from __future__ import annotations

from errok_parser.lexer.modes import ModeStack
from errok_parser.lexer.scanner import Scanner
from errok_parser.lists import appended
from errok_parser.machine import Machine
from errok_parser.reuse import Reuse
from errok_parser.rules import END
from errok_parser.stack import Frame
from errok_parser.tree import FRAGILE, Element, Node

MAX_TOKENS = 500_000

# A grammar may name the end of the text in its rules, even in a loop.
MAX_END_SHIFTS = 8


class Driver:
    def __init__(self, machine: Machine, scanner: Scanner, reuse: Reuse | None) -> None:
        self.machine = machine
        self.scanner = scanner
        self.reuse = reuse
        self.nodes_built = 0
        self.tokens_left = MAX_TOKENS

    def run(self, frame: Frame, mode: ModeStack, repaired: bool) -> tuple[Frame, ModeStack]:
        """Parse on from a stack; return the stack, and the lexer's mode, where it stops.

        Nearly all of a parse is spent here, so the moves of `Machine` are written out in place.
        `seen` is the end of all that the lexer has looked at, which gives each node its reach.
        """
        machine, token_at = self.machine, self.scanner.token_at
        actions, defaults, gotos = machine.actions, machine.defaults, machine.gotos
        productions, accessing, final = machine.productions, machine.accessing, machine.final
        offer = self.reuse.offer if self.reuse else None
        state, _, offset, _ = frame
        seen = offset
        damage_end = offset if repaired else -1  # a node that starts by here may hold a repair
        built = end_shifts = 0
        token = nodes = None
        children: tuple[Element, ...]
        while self.tokens_left:
            self.tokens_left -= 1
            if offer:
                token, nodes = offer(offset, mode)
                token = token or token_at(offset, mode)
            else:
                token = token_at(offset, mode)
            terminal = token.lexed
            if offset + token.width + token.reach > seen:
                seen = offset + token.width + token.reach
            empty_reductions = 0
            while True:
                if nodes and state in nodes:
                    action = final + len(actions)  # no state: a node is reused
                    break
                action = actions[state].get(terminal, defaults[state])
                if action >= 0:
                    break
                production = productions[-action]
                count = len(production[2])
                if count == 1:
                    children = (frame[1],)
                    frame = frame[3]
                elif count == 2:
                    below = frame[3]
                    children = (below[1], frame[1])
                    frame = below[3]
                elif count:
                    popped = []
                    for _ in production[2]:
                        popped.append(frame[1])
                        frame = frame[3]
                    children = tuple(popped[::-1])
                else:
                    children = ()
                    empty_reductions += 1
                    if empty_reductions > machine.max_empty_reductions:
                        action = 0
                        break
                entry, _, start, _ = frame
                state = gotos[entry][production[1]]
                damaged, reach = False, seen - offset
                if start <= damage_end:
                    damaged, reach = any(child.damaged for child in children), FRAGILE
                if production.repeats:
                    head, item = children[0], children[1]
                    assert isinstance(head, Node)
                    wrapper = machine.repetitions[-action]
                    if wrapper:
                        parts, width = children[1:], offset - start - head.width
                        touched = offset - width <= damage_end
                        broken = touched and any(part.damaged for part in parts)
                        own_reach = FRAGILE if touched else seen - offset
                        item = Node(wrapper, parts, width, broken, -1, own_reach, mode)
                    children = appended(head, production, item, state, seen - offset)
                node = Node(production, children, offset - start, damaged, entry, reach, mode)
                frame = (state, node, offset, frame)
                built += 1
            if action == 0:
                break
            if action >= len(actions):
                assert nodes
                node = nodes[state]
                offset += node.width
                seen = max(seen, offset + node.reach)
                if node.rank:
                    frame = machine.extended(frame, node.production, node, seen - offset)
                else:
                    state = gotos[state][node.symbol]
                    frame = (state, node, offset, frame)
                mode = node.next_mode or mode
                continue
            if accessing[action] != token.symbol:
                token = token.taken_as(accessing[action])
            if terminal == END:
                end_shifts += 1
                if end_shifts > MAX_END_SHIFTS and action != final:
                    break
            state = action
            offset += token.width
            frame = (state, token, offset, frame)
            mode = token.next_mode or mode
            if state == final:
                break
        self.nodes_built += built
        return frame, mode
