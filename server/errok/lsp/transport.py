"""Messages on standard input and output: their framing, and that nothing else gets between them."""

from __future__ import annotations

import json
import os
import re
import sys
from collections.abc import Iterator
from typing import Any, BinaryIO

from errok.limits import MAX_LSP_MESSAGE_SIZE

# Searched for anywhere in a line, which finds the next message after one of a wrong length.
_CONTENT_LENGTH = re.compile(rb"content-length:[ \t]*(\d{1,15})\s*$", re.IGNORECASE)
_PIECE_SIZE = 1 << 20


class Unparsable:
    """Stands for a message that is not JSON, or is too large to look at."""


def take_standard_streams() -> tuple[BinaryIO, BinaryIO]:
    """Private copies of standard input and output. What is printed later goes to standard error."""
    reader, writer = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    sys.stdout = sys.stderr
    return reader, writer


def messages_in(stream: BinaryIO) -> Iterator[Any]:
    """Each message as JSON data, until the stream ends."""
    length = None
    while line := stream.readline(_PIECE_SIZE):
        if header := _CONTENT_LENGTH.search(line):
            length = int(header[1])
        elif length is not None and not line.strip():
            yield _body(stream, length)
            length = None


def _body(stream: BinaryIO, length: int) -> Any:
    if length > MAX_LSP_MESSAGE_SIZE:
        while length and (piece := stream.read(min(length, _PIECE_SIZE))):
            length -= len(piece)
        return Unparsable()
    body = stream.read(length)
    try:
        # Some editors send a file's bytes as they are. Each stray one still counts as a character.
        return json.loads(body.decode("utf-8", "surrogateescape"), strict=False)
    except (ValueError, RecursionError):
        return Unparsable()
