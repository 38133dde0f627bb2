"""What a client says of itself in `initialize`.

It is read as plain data, one value at a time. The protocol's types would refuse all of it over one
field that is missing or one kind that is newer than they are.
"""

from __future__ import annotations

from typing import Any

from lsprotocol import types

from errok.lsp.uris import path_of

_ENCODINGS = ("utf-8", "utf-16", "utf-32")


def value_at(data: Any, path: str) -> Any:
    """What a dotted path leads to in JSON data, or None."""
    for name in path.split("."):
        data = data.get(name) if isinstance(data, dict) else None
    return data


class Client:
    """Capabilities go by their paths in the protocol, such as `textDocument.hover`."""

    def __init__(self, params: Any = None) -> None:
        self._capabilities = value_at(params, "capabilities")
        offered = self.listed("general.positionEncodings")
        self.encoding: str = next((each for each in offered if each in _ENCODINGS), "utf-16")
        self.process_id = _natural(value_at(params, "processId"))
        self.languages = _list(value_at(params, "initializationOptions.languages"))
        self.folders = folders_in(value_at(params, "workspaceFolders")) or _root(params)

    def has(self, capability: str) -> bool:
        """An empty object counts."""
        value = value_at(self._capabilities, capability)
        return value is not None and value is not False

    def listed(self, capability: str) -> list[Any]:
        return _list(value_at(self._capabilities, capability))

    def number(self, capability: str) -> int | None:
        return _natural(value_at(self._capabilities, capability))

    def for_pygls(self) -> types.InitializeParams:
        """All that pygls needs to work out the server's own capabilities."""
        rename = types.RenameClientCapabilities(
            prepare_support=self.has("textDocument.rename.prepareSupport")
        )
        capabilities = types.ClientCapabilities(
            general=types.GeneralClientCapabilities(position_encodings=[self.encoding]),
            text_document=types.TextDocumentClientCapabilities(rename=rename),
        )
        return types.InitializeParams(capabilities)


def folders_in(folders: Any) -> list[str]:
    """The paths of a list of workspace folders."""
    return [path for each in _list(folders) if (path := path_of(str(value_at(each, "uri"))))]


def _root(params: Any) -> list[str]:
    root = path_of(str(value_at(params, "rootUri"))) or value_at(params, "rootPath")
    return [root] if root and isinstance(root, str) else []


def _list(value: Any) -> list[Any]:
    return value if isinstance(value, list) else []


def _natural(value: Any) -> int | None:
    return value if type(value) is int and 0 <= value < 2**31 else None
