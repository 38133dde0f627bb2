"""Sets of characters, with a bit mask for ASCII so that the common case needs no search."""

from __future__ import annotations

import re
from collections.abc import Callable
from functools import lru_cache

ALL_ASCII = (1 << 128) - 1

_CATEGORIES: dict[str, Callable[[str], bool]] = {
    "d": str.isdecimal,
    "w": lambda char: char.isalnum() or char == "_",
    "s": str.isspace,
}
_CATEGORY_MASKS = {
    name: sum(1 << code for code in range(128) if holds(chr(code)))
    for name, holds in _CATEGORIES.items()
}
_UPPER = ((1 << 26) - 1) << ord("A")


class CharSet:
    """Code point ranges and the categories `d w s D W S`, perhaps negated."""

    __slots__ = ("caseless", "categories", "mask", "negated", "ranges")

    def __init__(
        self,
        ranges: tuple[tuple[int, int], ...] = (),
        categories: str = "",
        negated: bool = False,
        caseless: bool = False,
    ) -> None:
        self.ranges = ranges
        self.categories = categories
        self.negated = negated
        self.caseless = caseless
        mask = 0
        for low, high in ranges:
            if low < 128:
                mask |= (1 << min(high, 127) + 1) - (1 << low)
        for name in categories:
            mask |= _CATEGORY_MASKS[name.lower()] ^ (ALL_ASCII if name.isupper() else 0)
        if caseless:
            mask |= (mask & _UPPER) << 32 | (mask >> 32) & _UPPER
        self.mask = mask ^ ALL_ASCII if negated else mask

    def __contains__(self, char: str) -> bool:
        if char < "\x80":
            return bool(self.mask >> ord(char) & 1)
        forms = (char, char.lower(), char.upper()) if self.caseless else (char,)
        return any(len(form) == 1 and self._lists(form) for form in forms) != self.negated

    def _lists(self, char: str) -> bool:
        code = ord(char)
        return any(low <= code <= high for low, high in self.ranges) or any(
            _CATEGORIES[name.lower()](char) != name.isupper() for name in self.categories
        )

    @property
    def is_universal(self) -> bool:
        """Whether it holds every character because it lists a category and its opposite."""
        return not self.negated and any(n.swapcase() in self.categories for n in self.categories)

    @property
    def passes_ascii(self) -> bool:
        """Whether it may hold a character outside ASCII."""
        return self.negated or bool(self.categories) or any(high > 127 for _, high in self.ranges)


@lru_cache(maxsize=512)
def single(char: str, caseless: bool = False) -> CharSet:
    return CharSet(((ord(char), ord(char)),), caseless=caseless)


def class_source(mask: int, negated: bool = False) -> str:
    """A character class for `re` that lists the ASCII characters in a mask."""
    runs = re.finditer("1+", f"{mask:b}"[::-1])
    body = "".join(f"\\x{run.start():02x}-\\x{run.end() - 1:02x}" for run in runs)
    if not body:
        return r"[\s\S]" if negated else r"[^\s\S]"
    return f"[^{body}]" if negated else f"[{body}]"
