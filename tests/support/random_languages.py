"""Seeded `.errok` grammars that use the whole notation, and sentences of them.

An item of an alternative is a symbol's spelling, a `Group` or a `Repeat`. Nothing keeps a grammar
from being ambiguous, cyclic or partly useless, so errok refuses some.
"""

from typing import NamedTuple

# Each token, with some texts that it matches.
TEXTS = {
    "NAME": ["x", "y", "zed", "if"],
    "NUMBER": ["1", "23"],
    "STRING": ['"s"', '"a b"', '""'],
    "CODE": ["<<c>>", "<< <<d>>\n>>"],
    **{f'"{word}"': [word] for word in ("if", "let", ";", ",", "+", "*", "=", "==")},
}
BRACKETS = [("(", ")"), ("{", "}"), ("[", "]"), ("do", "end")]
LEXER = r"""%token NAME /[a-z]+/ NUMBER /[0-9]+(?![a-z])/ STRING /"[^"\n]*"/
%token IF "if" LET "let" SEMICOLON ";" COMMA "," PLUS "+" TIMES "*" IS "=" EQUALS "=="
%delimited CODE "<<" ">>" nested code
%delimited NOTE "(*" "*)" nested
%skip NOTE /#.*/
%skip /\s+/
"""
TEMPLATE_MODE = """%token TEXT /[^`$]+/
%mode template TEXT
%on main '`' push template
%on template '`' pop
%on template "$<" push main
%on main "$>" pop
"""


class Group(NamedTuple):
    alternatives: list


class Repeat(NamedTuple):
    item: object
    operator: str
    separator: str = ""


class RandomLanguage:
    def __init__(self, chance):
        self.chance = chance
        self.names = [f"r{number}" for number in range(chance.randint(1, 5))]
        self.brackets = chance.sample(BRACKETS, chance.randint(1, 3))
        self.rules = {"top": [[Repeat("r0", "*")]]} if chance.random() < 0.7 else {}
        self.rules |= {name: self._rule(name) for name in self.names}
        self.has_modes = chance.random() < 0.3
        if self.has_modes:
            inside = Group([["TEXT"], ['"$<"', chance.choice(self.names), '"$>"']])
            self.rules[self.names[-1]].append(['"`"', Repeat(inside, "*"), '"`"'])
        self.rules["name"] = [["NAME"]]
        rules = (f"{name}\n  : {self._body(each)}\n  ;\n" for name, each in self.rules.items())
        self.text = "\n".join([LEXER, *self._declarations(), "%%", *rules])

    def sentence(self):
        """Text that the rules derive, though conflicts may keep the parser from taking it."""
        chance, words, pending = self.chance, [], [next(iter(self.rules))]
        for step in range(2000):
            if not pending:
                break
            item = pending.pop()
            if isinstance(item, Repeat):
                least, most = int("+" in item.operator), 1 if item.operator == "?" else 4
                count = chance.randint(least, most) if step < 80 else least
                pending += ([item.item, item.separator] * count)[:-1]
            elif isinstance(item, Group):
                pending += chance.choice(item.alternatives)[::-1]
            elif item in self.rules:
                sound = [each for each in self.rules[item] if "error" not in each]
                pending += (chance.choice(sound) if step < 80 else sound[0])[::-1]
            elif item:
                words += chance.choice(TEXTS.get(item, [item.strip('"')]))
                gaps = [" ", " ", " ", "\n", "\n  ", " (* n *) ", " # n\n"]
                words += "" if item in ('"`"', '"$>"', "TEXT") else chance.choice(gaps)
        return "".join(words)

    def _rule(self, name):
        chance = self.chance
        opener, closer = (f'"{word}"' for word in chance.choice(self.brackets))
        later = self.names[self.names.index(name) + 1 :][:1]
        options = [
            (1.0, [self._token(), *later]),
            (0.8, self._items(1)),
            (0.4, self._items(0)),
            (0.5, [name, self._token(), name]),
            (0.6, [opener, *self._items(0), closer]),
            (0.4, ['"let"', "name", *self._items(0)]),
            (0.4, chance.choice([["error"], ["error", '";"'], [opener, "error", closer]])),
            (0.1, [*self._items(0), "error", *self._items(0)]),
        ]
        return [items for odds, items in options if chance.random() < odds]

    def _token(self):
        return self.chance.choice(list(TEXTS))

    def _items(self, least, depth=0):
        return [self._item(depth) for _ in range(self.chance.randint(least, 3))]

    def _item(self, depth):
        chance = self.chance
        if depth < 2 and chance.random() < 0.12:
            item = Group([self._items(1, depth + 1) for _ in range(chance.randint(1, 2))])
        else:
            item = chance.choice([self._token(), self._token(), chance.choice(self.names), "name"])
        if chance.random() < 0.75:
            return item
        operator = chance.choice(["?", "*", "+", "**", "++"])
        return Repeat(item, operator, self._token() if len(operator) == 2 else "")

    def _body(self, alternatives):
        def suffix(items):
            options = [f" %prec {self._token()}", " %yyerrok", " %yyclearin", ' %message "oh"']
            odds = 0.4 if "error" in items else 0.05
            return self.chance.choice(options) if self.chance.random() < odds else ""

        return "\n  | ".join(" ".join(map(_written, each)) + suffix(each) for each in alternatives)

    def _declarations(self):
        chance = self.chance
        sides = ("left", "right", "nonassoc", "precedence")
        ranked = chance.sample(list(TEXTS), chance.randint(0, 5))
        lines = [f"%{chance.choice(sides)} {token}" for token in ranked]
        used = " ".join(_written(Group(each)) for each in self.rules.values())
        options = [f'%brackets "{a}" "{b}"' for a, b in self.brackets if f'"{a}"' in used]
        options += [
            "%caseless",
            "%fallback NAME",
            f"%resync {self._token()}",
            f"%resume {chance.choice(self.names)}",
            f"%repair {chance.choice(['insert', 'delete'])} {self._token()}",
            f"%repair replace {self._token()} {self._token()}",
            f'%describe {chance.choice(self.names)} "a phrase"',
            f"%scope {chance.choice(self.names)}",
            "%highlight string STRING CODE",
            "%use name[NAME]\n%undefined warning",
        ]
        for name in self.names:
            if any("name" in items for items in self.rules[name]):
                options.append(f"%outline function {name}[name]")
                options.append(f"%bind variable {name}[name]{chance.choice(['', ' after'])}")
        lines += [line for line in options if chance.random() < 0.5]
        return [*lines, TEMPLATE_MODE] if self.has_modes else lines


def _written(item):
    if isinstance(item, Group):
        return f"({' | '.join(' '.join(map(_written, each)) for each in item.alternatives)})"
    if isinstance(item, Repeat):
        written = _written(item.item)
        if item.separator:
            return f"{written} {item.operator} {item.separator}"
        return written + item.operator
    return item
