"""From the paths that features speak of to the server's files."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Any, TypeAlias

from errok.document import Document
from errok.features.entity import Mention
from errok.lsp.files import File
from errok.lsp.server import Server

Json: TypeAlias = dict[str, Any]


def file_at(server: Server, asked: File, path: str | None) -> File | None:
    return asked if path is None else server.files.at_path(path)


def locations(server: Server, asked: File, mentions: Iterable[Mention]) -> Iterator[Json]:
    files: dict[str | None, File | None] = {}
    for mention in mentions:
        if mention.path not in files:
            files[mention.path] = file_at(server, asked, mention.path)
        if file := files[mention.path]:
            yield {"uri": file.uri, "range": file.positions.range_json(mention.start, mention.end)}


def importers(server: Server, asked: File) -> list[Document]:
    """The other grammars that may share symbols with this one. Only .errok has imports."""
    if asked.document.source is None:
        return []
    return [file.document for file in server.files.importers() if file is not asked]
