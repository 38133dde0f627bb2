"""The syntax tree as users see it: a lazy view of the engine's tree.

Lists and groups are spliced into their rule, and the root is the start symbol. Trivia, and the
error nodes that hold skipped tokens, hang from the lowest node that holds the tokens on both
their sides, or from the root. The tokens' texts, joined, are the input.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple

from errok_parser import tree as engine
from errok_parser.rules import END, ERROR
from errok_parser.walk import Child, children_of, tokens_of

if TYPE_CHECKING:
    from errok.document import Document


class Token(NamedTuple):
    """A piece of the text. `start` and `end` are character offsets."""

    symbol: str
    text: str
    start: int
    end: int
    label: str | None = None  # what the rule calls it, as in `NAME[label]`
    trivia: bool = False  # white space or a comment
    missing: bool = False  # made up by recovery, with empty text


class _Source(NamedTuple):
    text: str
    names: tuple[str, ...]


class Node:
    """What a rule matched, or under the symbol `error` what recovery popped or skipped."""

    __slots__ = ("_element", "_offset", "_source", "end", "label", "start", "symbol")

    def __init__(
        self, source: _Source, element: engine.Node, offset: int, start: int, label: str | None
    ) -> None:
        self._source = source
        self._element = element
        self._offset = offset  # before the leading trivia, which hangs from an ancestor
        self.symbol: str = source.names[element.symbol]
        self.label: str | None = label
        self.start: int = start
        self.end: int = max(start, offset + element.width)

    @property
    def text(self) -> str:
        return self._source.text[self.start : self.end]

    @property
    def children(self) -> list[Node | Token]:
        parts = children_of(self._element, self._offset)
        return _viewed(self._source, parts, self.start, leading_trivia=False)

    def walk(self) -> Iterator[Node | Token]:
        """This node and all below it, in the order of the text."""
        pending: list[Node | Token] = [self]
        while pending:
            element = pending.pop()
            yield element
            if isinstance(element, Node):
                pending += reversed(element.children)

    def __eq__(self, other: object) -> bool:
        """By content, so that the trees of two documents can be compared."""
        if not isinstance(other, Node):
            return NotImplemented
        pending: list[tuple[Node | Token, Node | Token]] = [(self, other)]
        while pending:
            one, two = pending.pop()
            if isinstance(one, Token) or isinstance(two, Token):
                if one != two:
                    return False
            elif one._heading() != two._heading():
                return False
            elif one._element is not two._element or isinstance(one, _Root):
                ones, twos = one.children, two.children
                if len(ones) != len(twos):
                    return False
                pending += zip(ones, twos, strict=True)
        return True

    def __hash__(self) -> int:
        return hash(self._heading())

    def _heading(self) -> tuple[str, str | None, int, int]:
        return self.symbol, self.label, self.start, self.end

    def __repr__(self) -> str:
        return f"Node(symbol={self.symbol!r}, start={self.start}, end={self.end})"


class _Root(Node):
    __slots__ = ("_parts",)

    def __init__(self, source: _Source, root: engine.Node) -> None:
        *body, last = children_of(root)
        top = body[0].element if len(body) == 1 else root
        if isinstance(top, engine.Node) and top is not root:
            body = children_of(top)
        super().__init__(source, top if isinstance(top, engine.Node) else root, 0, 0, None)
        self.end = root.width
        self._parts = [*body, last]

    @property
    def children(self) -> list[Node | Token]:
        children = _viewed(self._source, self._parts, 0, leading_trivia=True)
        last = self._parts[-1].element
        return children[:-1] if last.symbol == END else children


def tree_of(document: Document) -> Node:
    names = document.engine.parser.definition.rules.names
    names = (*names[:ERROR], "error", *names[ERROR + 1 :])  # rustlr lets a grammar rename it
    return _Root(_Source(document.text, names), document.parse.root)


def _viewed(
    source: _Source, parts: list[Child], start: int, leading_trivia: bool
) -> list[Node | Token]:
    """The views of a node's parts, with the trivia between them. `start` is the node's."""
    views: list[Node | Token] = []
    for label, element, offset in parts:
        if leading_trivia:
            first = _first_token(element)
            start = offset + first.pad if first else offset
            if first and first.trivia:
                _add_trivia(views, source, first, offset)
        else:
            leading_trivia = element.width > 0 or _first_token(element) is not None
        if isinstance(element, engine.Node):
            views.append(Node(source, element, offset, start, label))
        else:
            name, text = source.names[element.symbol], element.text
            missing = element.flaw == engine.MISSING
            views.append(Token(name, text, start, start + len(text), label, False, missing))
    return views


def _add_trivia(
    views: list[Node | Token], source: _Source, token: engine.Token, offset: int
) -> None:
    """An error node among the trivia has leading trivia of its own, which goes before it."""
    pending: list[engine.Element | tuple[engine.Node, int]] = [*reversed(token.trivia)]
    while pending:
        piece = pending.pop()
        if isinstance(piece, engine.Token):
            end = offset + len(piece.text)
            views.append(Token(source.names[piece.symbol], piece.text, offset, end, None, True))
            offset = end
        elif isinstance(piece, engine.Node):
            first = _first_token(piece)
            pending.append((piece, offset))
            pending += reversed(first.trivia if first else ())
        else:
            skipped, skipped_offset = piece
            views.append(Node(source, skipped, skipped_offset, offset, None))
            offset = skipped_offset + skipped.width


def _first_token(element: engine.Element) -> engine.Token | None:
    """Unlike `walk.first_token`, this counts a token that recovery made up."""
    return next((token for token, _ in tokens_of(element)), None)
