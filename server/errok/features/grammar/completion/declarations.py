"""Completion in a declaration: what may follow the words that it has so far."""

from __future__ import annotations

from collections.abc import Iterable

from errok.features.grammar.completion.names import Names
from errok.features.grammar.directives import DEFINE_VARIABLES, directives_of
from errok.features.suggestions import Suggestion
from errok_grammar.compile.modes import MAIN
from errok_grammar.dialects.rustlr.directives import DIRECTIVES as RUSTLR_DIRECTIVES
from errok_grammar.roles import OUTLINE_KINDS, TOKEN_KINDS
from errok_grammar.symbols import ASSOCIATIVITIES

_SKELETONS = ("yacc.c", "glr.c", "lalr1.cc", "glr.cc", "glr2.cc", "lalr1.d", "lalr1.java")
_INTEGERS = [f"{sign}{bits}" for sign in "iu" for bits in (8, 16, 32, 64, "size")]
_VALUE_KINDS = ("alphanumeric", "string literal", "f32", "f64", *_INTEGERS)
# The words that may follow a directive directly.
_FIRST_OPERANDS: dict[tuple[str, str], Iterable[str]] = {
    ("bison", "%code"): ("requires", "provides", "top", "imports", "lexer", "init"),
    ("bison", "%language"): ('"c"', '"c++"', '"d"', '"java"'),
    ("bison", "%skeleton"): [f'"{name}"' for name in _SKELETONS],
    ("cup", "precedence"): ("left", "right", "nonassoc"),
    ("cup", "non"): ("terminal",),
    **{("cup", word): ("code",) for word in ("action", "parser")},
    **{("cup", word): ("with",) for word in ("init", "scan", "start")},
    ("errok", "%outline"): OUTLINE_KINDS,
    ("errok", "%highlight"): TOKEN_KINDS,
    ("errok", "%bind"): TOKEN_KINDS,
    ("errok", "%undefined"): ("error", "warning", "info", "hint"),
    ("errok", "%repair"): ("insert", "delete", "replace"),
}
_SYNONYMS = {"term": "token", "binary": "nonassoc"}
_ROLE_OPTIONS = {"outline": ("unquoted",), "bind": ("after", "in"), "use": ("in",)}
_MOVES = ("push", "pop", "switch", "skip")
# The kinds of declaration that list only tokens, only rules, and any symbol.
_OF_TOKENS = {"resync", "errsym", "brackets", "caseless", "fallback", "repair", "skip"}
_OF_TOKENS |= {"lexname", "lexvalue", "variant-group"}
_OF_RULES = {"start", "scope", "resume", "flatten", "default"}
_OF_SYMBOLS = {"destructor", "printer", "describe", "highlight", "variant-group-for"}


def operands_after(words: list[str], names: Names) -> list[Suggestion]:
    """`words` are the directive and the operands before the cursor."""
    dialect = names.source.dialect.name
    directive, *operands = words
    if not operands and (choices := _FIRST_OPERANDS.get((dialect, directive))):
        return _keywords(choices)
    by_dialect = {"bison": _bison, "cup": _cup, "errok": _errok, "rustlr": _rustlr}
    found = by_dialect[dialect](directive.removeprefix("%"), operands, names)
    # While a declaration of CUP is unfinished, recovery may take a keyword for a name.
    keywords = directives_of(dialect) if dialect == "cup" else {}
    return [each for each in found if each.text not in keywords]


def _keywords(words: Iterable[str]) -> list[Suggestion]:
    return [Suggestion(word, "keyword") for word in words]


def _listed_by(kind: str, names: Names) -> list[Suggestion]:
    """The symbols that a declaration of the model's `kind` can take, and not for a second time."""
    if kind == "token":
        return names.undefined("enumMember") + names.unspelled_imports()
    if kind == "nterm":
        return names.undeclared_rules()
    if kind == "type":
        symbols = names.rules() + names.tokens()
        return [each for each in symbols if not names.is_typed(each.text)] + names.undefined()
    if kind in ASSOCIATIVITIES:
        unranked = [each for each in names.tokens() if not names.is_ranked(each.text)]
        return unranked + names.undefined("enumMember")
    if kind in _OF_SYMBOLS:
        return names.rules() + names.tokens()
    return names.rules() if kind in _OF_RULES else names.tokens() if kind in _OF_TOKENS else []


def _bison(kind: str, operands: list[str], names: Names) -> list[Suggestion]:
    if kind != "define":
        return _listed_by(_SYNONYMS.get(kind, kind), names)
    if not operands:
        return [Suggestion(n, "property", "", v.summary) for n, v in DEFINE_VARIABLES.items()]
    variable = DEFINE_VARIABLES.get(operands[0]) if len(operands) == 1 else None
    return [Suggestion(value, "enumMember") for value in variable.values] if variable else []


def _cup(directive: str, operands: list[str], names: Names) -> list[Suggestion]:
    if directive in ("terminal", "non", "nonterminal"):
        if operands.count("<") > operands.count(">"):
            return names.types()
        is_first = operands in ([], ["terminal"])
        listed = _listed_by("token" if directive == "terminal" else "nterm", names)
        return listed + (names.types() if is_first else [])
    return _listed_by(directive, names) if directive in ("precedence", "start") else []


def _rustlr(directive: str, operands: list[str], names: Names) -> list[Suggestion]:
    known = RUSTLR_DIRECTIVES.get(directive)
    if known is None:
        return []
    # A type may extend or copy a rule's: `: Expr`, `Vec<@Expr>`.
    if known.kind == "nterm" and (operands[1:] == [":"] or "".join(operands).endswith("@")):
        return names.rules()
    usage = known.usage.removesuffix(" ...").split()
    is_past = len(operands) >= len(usage)
    if is_past and not known.usage.endswith("..."):
        return []
    wanted = usage[-1 if is_past else len(operands)]
    if wanted == "KIND":
        return _keywords(_VALUE_KINDS)
    if "TYPE" in wanted:
        return names.types()
    return _listed_by(known.kind, names) if wanted in ("NAME", "NONTERMINAL") else []


def _errok(kind: str, operands: list[str], names: Names) -> list[Suggestion]:
    last = operands[-1] if operands else ""
    if last == "[" and len(operands) > 1:
        return names.children_of(operands[-2])
    if kind in _ROLE_OPTIONS:
        return _role(kind, operands, names)
    if kind == "predefined" and operands:
        if last == "in":
            return names.groupings("namespace")
        return [] if "in" in operands else _keywords(["in"])
    if kind in ("mode", "on"):
        return _modes(kind, operands, names)
    if kind == "delimited":
        if len(operands) < 3 or last == "fence":
            return [] if operands else _listed_by("token", names)
        return _keywords(o for o in ("nested", "fence", "over", "code") if o not in operands)
    if kind == "describe" and len(operands) % 2:
        return []
    return _listed_by(kind, names)


def _role(kind: str, operands: list[str], names: Names) -> list[Suggestion]:
    if "]" not in operands:
        return names.rules()
    options = operands[len(operands) - operands[::-1].index("]") :]
    if options[-1:] == ["in"]:
        return names.groupings("namespace")
    unused = _keywords(option for option in _ROLE_OPTIONS[kind] if option not in options)
    return unused + ([] if options else names.rules())


def _modes(kind: str, operands: list[str], names: Names) -> list[Suggestion]:
    if kind == "mode" and not operands:
        return names.groupings("mode", undeclared=True)
    modes = names.groupings("mode")
    if all(each.text != MAIN for each in modes):
        modes.insert(0, Suggestion(MAIN, "namespace", "mode"))
    if kind == "mode":
        return [each for each in modes if each.text != operands[0]] + names.tokens()
    if not operands or operands[-1] in ("push", "switch"):
        return modes
    if any(move in operands[2:] for move in _MOVES):
        return []
    return _keywords(_MOVES if len(operands) > 1 else ()) + names.tokens()
