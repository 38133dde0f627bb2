"""A grammar made ready to run."""

from __future__ import annotations

from typing import NamedTuple

from errok_grammar.model import DialectName
from errok_grammar.roles import Roles
from errok_parser.parser import Parser


class Language(NamedTuple):
    name: str
    parser: Parser
    roles: Roles
    dialect: DialectName | None = None  # set where the language's files are themselves grammars
