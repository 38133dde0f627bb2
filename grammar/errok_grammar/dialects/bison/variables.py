"""The `%define` variables and `%code` qualifiers of Bison 3.8, and the skeletons that take each."""

from __future__ import annotations

from typing import NamedTuple

C = ("yacc.c", "glr.c")
CPP = ("lalr1.cc", "glr.cc", "glr2.cc")
JAVA = ("lalr1.java",)
D = ("lalr1.d",)
SKELETONS = C + CPP + JAVA + D

# By language: the deterministic skeleton, and the GLR one if there is one.
LANGUAGES = {
    "c": ("yacc.c", "glr.c"),
    "c++": ("lalr1.cc", "glr.cc"),
    "java": ("lalr1.java", None),
    "d": ("lalr1.d", None),
}

BOOLEAN = ("true", "false", "")


class Variable(NamedTuple):
    skeletons: tuple[str, ...]
    values: tuple[str, ...] = ()  # empty if any value will do


VARIABLES = {
    "api.filename.type": Variable(CPP),
    "api.header.include": Variable((*C, "glr.cc")),
    "api.location.file": Variable(CPP),
    "api.location.include": Variable(CPP),
    "api.location.type": Variable(SKELETONS),
    "api.namespace": Variable(CPP),
    "api.package": Variable(JAVA),
    "api.parser.abstract": Variable(JAVA + D, BOOLEAN),
    "api.parser.annotations": Variable(JAVA + D),
    "api.parser.class": Variable(CPP + JAVA + D),
    "api.parser.extends": Variable(JAVA + D),
    "api.parser.final": Variable(JAVA + D, BOOLEAN),
    "api.parser.implements": Variable(JAVA + D),
    "api.parser.public": Variable(JAVA + D, BOOLEAN),
    "api.parser.strictfp": Variable(JAVA, BOOLEAN),
    "api.position.type": Variable(JAVA),
    "api.prefix": Variable(SKELETONS),
    "api.pure": Variable(C, ("full", *BOOLEAN)),
    "api.push-pull": Variable(("yacc.c", *JAVA, *D), ("pull", "push", "both")),
    "api.symbol.prefix": Variable(SKELETONS),
    "api.token.constructor": Variable(CPP + D, BOOLEAN),
    "api.token.prefix": Variable(SKELETONS),
    "api.token.raw": Variable(SKELETONS, BOOLEAN),
    "api.value.automove": Variable(SKELETONS),
    "api.value.type": Variable(SKELETONS),
    "api.value.union.name": Variable(C),
    "define_location_comparison": Variable(CPP, BOOLEAN),
    "init_throws": Variable(JAVA),
    "lex_throws": Variable(JAVA),
    "locations": Variable(SKELETONS, BOOLEAN),
    "lr.default-reduction": Variable(SKELETONS, ("most", "consistent", "accepting")),
    "lr.keep-unreachable-state": Variable(SKELETONS, BOOLEAN),
    "lr.type": Variable(SKELETONS, ("lalr", "ielr", "canonical-lr", "lr(0)")),
    "parse.assert": Variable(C + CPP, BOOLEAN),
    "parse.error": Variable(SKELETONS, ("simple", "verbose", "detailed", "custom")),
    "parse.lac": Variable(("yacc.c", "lalr1.cc", *JAVA, *D), ("none", "full")),
    "parse.lac.es-capacity-initial": Variable(("yacc.c",)),
    "parse.lac.memory-trace": Variable(("yacc.c",), ("failures", "full")),
    "parse.trace": Variable(SKELETONS, BOOLEAN),
    "position_type": Variable(D),
    "posix": Variable(("yacc.c",), BOOLEAN),
    "throws": Variable(JAVA),
    "tool.xsltproc": Variable(SKELETONS),
}

RENAMED = {
    "abstract": "api.parser.abstract",
    "annotations": "api.parser.annotations",
    "api.push_pull": "api.push-pull",
    "api.tokens.prefix": "api.token.prefix",
    "extends": "api.parser.extends",
    "filename_type": "api.filename.type",
    "final": "api.parser.final",
    "implements": "api.parser.implements",
    "lex_symbol": "api.token.constructor",
    "location_type": "api.location.type",
    "lr.default-reductions": "lr.default-reduction",
    "lr.keep-unreachable-states": "lr.keep-unreachable-state",
    "lr.keep_unreachable_states": "lr.keep-unreachable-state",
    "namespace": "api.namespace",
    "package": "api.package",
    "parser_class_name": "api.parser.class",
    "public": "api.parser.public",
    "strictfp": "api.parser.strictfp",
    "stype": "api.value.type",
}

QUALIFIERS = {
    "top": C + CPP,
    "requires": C + CPP,
    "provides": C + CPP,
    "imports": JAVA + D,
    "init": JAVA + D,
    "lexer": JAVA + D,
    "epilogue": (*C, "glr.cc", *JAVA, *D),
    "pre-printer": C + CPP,
    "post-printer": C + CPP,
    "yy_bison_internal_hook": ("lalr1.cc",),
}
