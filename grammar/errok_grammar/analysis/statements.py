"""Tells a list of statements from one of arguments or operands. A grammar does not say which."""

from __future__ import annotations

import re

from errok_grammar.analysis.machine import Machine
from errok_grammar.analysis.samples import Sequel

# What ends a statement, by spelling and by common names.
_TERMINATOR = re.compile(r"""(?i)(['"]?)(;|\\n|(\w+_)?(semi(colon)?|eol|nl|newline))\1""")
_CLOSER = re.compile(
    r"""(?i)(['"]?)([)\]}]|(\w+_)?((r|right|close|closing)_?(p|b|(par|bra|cur|sq)\w*)))\1"""
)
_COMMA = re.compile(r"""(?i)(['"]?)(,|(\w+_)?comma)\1""")


def spans_statements(machine: Machine, sequel: Sequel) -> bool:
    """Whether a statement ends between the rest of one list item and the next item.

    A token of any name will do, if it ends both items and is not just a comma or a bracket.
    """
    _, closing, item, ending, led = sequel
    if len(item) > 1 and closing[-1:] == item[-1:]:
        is_inner = led or is_closer(machine, item[-1]) or _is_named(machine, item[-1], _COMMA)
        if not (ending and is_inner):
            return True
    return any(ends_statements(machine, token) for token in (*closing[-1:], item[0]))


def lists_statements(machine: Machine, sequel: Sequel) -> bool:
    """As `spans_statements`, but also where statements have no terminator, or not all do."""
    stand_alone = len(sequel.item) > 1 and not sequel.ending and not sequel.led
    return (
        stand_alone
        or ends_statements(machine, sequel.item[-1])
        or spans_statements(machine, sequel)
    )


def ends_statements(machine: Machine, token: int) -> bool:
    return _is_named(machine, token, _TERMINATOR)


def is_closer(machine: Machine, token: int) -> bool:
    return _is_named(machine, token, _CLOSER)


def _is_named(machine: Machine, token: int, pattern: re.Pattern[str]) -> bool:
    name = machine.rules.names[token]
    symbol = machine.grammar.symbols.get(name)
    return any(pattern.fullmatch(word) for word in (name, (symbol and symbol.alias) or ""))
