"""pygls's protocol, made to answer every request and to keep no text of its own."""

from __future__ import annotations

import json
import logging
from collections.abc import Container
from typing import Any

from lsprotocol import types
from pygls.exceptions import JsonRpcInvalidParams
from pygls.protocol import JsonRPCNotification, JsonRPCRequestMessage, LanguageServerProtocol

from errok.lsp.client import Client
from errok.lsp.transport import Unparsable

logger = logging.getLogger(__name__)

# pygls's handlers for these feed its own text store, which breaks lines at form feeds too.
_NOT_LEFT_TO_PYGLS = (
    types.TEXT_DOCUMENT_DID_OPEN,
    types.TEXT_DOCUMENT_DID_CHANGE,
    types.TEXT_DOCUMENT_DID_CLOSE,
    types.NOTEBOOK_DOCUMENT_DID_OPEN,
    types.NOTEBOOK_DOCUMENT_DID_CHANGE,
    types.NOTEBOOK_DOCUMENT_DID_CLOSE,
    types.WORKSPACE_DID_CHANGE_WORKSPACE_FOLDERS,
    types.WINDOW_WORK_DONE_PROGRESS_CANCEL,
    types.INITIALIZED,
)
# To drop one of these over a field that does not matter would leave a file out of step for good.
_READ_AS_PLAIN_DATA = (
    types.TEXT_DOCUMENT_DID_OPEN,
    types.TEXT_DOCUMENT_DID_CHANGE,
    types.WORKSPACE_DID_CHANGE_WORKSPACE_FOLDERS,
)
_LARGEST_UINTEGER = 2**31 - 1


class Refusal(Exception):
    """A request that is in order cannot be carried out. The message tells the user why."""


class JsonText(str):
    """A result that its handler has written out as JSON, in ASCII."""


class Protocol(LanguageServerProtocol):
    def __init__(self, *args: Any) -> None:
        super().__init__(*args)
        self.is_initialized = False
        self.client = Client()
        for method in _NOT_LEFT_TO_PYGLS:
            del self.fm.builtin_features[method]

    @property
    def is_shut_down(self) -> bool:
        return self._shutdown

    def receive(self, data: Any, cancelled: Container[object] = ()) -> None:
        """Handles one message, whatever it holds. `cancelled` has the ids not worth starting."""
        if isinstance(data, Unparsable):
            self._fail(None, types.ErrorCodes.ParseError, "the message cannot be read as JSON")
        elif not isinstance(data, dict) or not isinstance(data.get("id"), int | str | None):
            self._fail(None, types.ErrorCodes.InvalidRequest, "not a JSON-RPC message")
        elif "method" not in data and ("result" in data or "error" in data):
            self._receive_response(data)
        elif not isinstance(data.get("method"), str):
            self._fail(data.get("id"), types.ErrorCodes.InvalidRequest, "a method is needed")
        elif data.get("id") is None:
            self._receive_notification(data["method"], data.get("params"))
        elif data["id"] in cancelled:
            self._fail(data["id"], types.LSPErrorCodes.RequestCancelled, "cancelled")
        else:
            self._receive_request(data["id"], data["method"], data.get("params"))

    def _receive_request(self, request: int | str, method: str, params: Any) -> None:
        if not self.is_initialized and method != types.INITIALIZE:
            self._fail(request, types.ErrorCodes.ServerNotInitialized, "`initialize` comes first")
        elif self._shutdown:
            self._fail(request, types.ErrorCodes.InvalidRequest, "the server is shut down")
        elif self.is_initialized and method == types.INITIALIZE:
            self._fail(request, types.ErrorCodes.InvalidRequest, "already initialized")
        elif not self._handles(method):
            self._fail(request, types.ErrorCodes.MethodNotFound, f"unknown method {method}")
        else:
            try:
                params = self._structured(method, params)
            except Exception:
                self._fail(request, types.ErrorCodes.InvalidParams, f"bad parameters for {method}")
                return
            self.is_initialized = True
            self.handle_message(JsonRPCRequestMessage(request, method, self.VERSION, params))

    def _receive_notification(self, method: str, params: Any) -> None:
        if not self.is_initialized or self._shutdown:
            return
        try:
            if method == types.CANCEL_REQUEST:
                if running := self._request_futures.get(params["id"]):
                    running.cancel()
            elif self._handles(method) and method not in (types.INITIALIZE, types.SHUTDOWN):
                params = self._structured(method, params)
                self.handle_message(JsonRPCNotification(method, self.VERSION, params))
        except Exception:
            logger.exception("ignoring a malformed %s", method)

    def _receive_response(self, data: dict[str, Any]) -> None:
        """Of the client's answers, all that matters is whether it agreed."""
        refusal = types.ResponseError(types.ErrorCodes.UnknownErrorCode, str(data.get("error")))
        if data.get("id") in self._result_types:
            self._handle_response(data["id"], None, refusal if data.get("error") else None)

    def _handles(self, method: str) -> bool:
        return method in self.fm.features or method in self.fm.builtin_features

    def _structured(self, method: str, params: Any) -> Any:
        """Typed parameters for most standard methods; those of our own stay plain data."""
        kind: Any = types.METHOD_TO_TYPES.get(method, (None, None, None))[2]
        if method == types.INITIALIZE:
            self.client = Client(params)
            return self.client.for_pygls()
        _clamp_positions(params)
        is_plain = kind is None or method in _READ_AS_PLAIN_DATA
        return params if is_plain else self._converter.structure(params or {}, kind)

    def _send_handler_result(self, future: Any, *, msg_id: int | str) -> None:
        self._request_futures.pop(msg_id, None)
        try:
            if future.cancelled():
                self._fail(msg_id, types.LSPErrorCodes.RequestCancelled, "cancelled")
            elif isinstance(result := future.result(), JsonText):
                self._write(f'{{"jsonrpc":"2.0","id":{json.dumps(msg_id)},"result":{result}}}')
            else:
                self._send({"id": msg_id, "result": result})
        except Refusal as refusal:
            self._fail(msg_id, types.LSPErrorCodes.RequestFailed, str(refusal))
        except JsonRpcInvalidParams as error:
            self._fail(msg_id, types.ErrorCodes.InvalidParams, str(error))
        except Exception as error:
            logger.exception("request %r failed", msg_id)
            code = getattr(error, "CODE", types.ErrorCodes.InternalError)
            self._fail(msg_id, code, f"{type(error).__name__}: {error}")

    def notify(self, method: str, params: Any | None = None) -> None:
        self._send({"method": method, "params": params})

    def _fail(self, request: int | str | None, code: int, message: str) -> None:
        self._send({"id": request, "error": {"code": code, "message": message}})

    def _send(self, message: dict[str, Any]) -> None:
        """Unlike pygls, this hands plain data straight to the JSON encoder, which is far faster."""
        message = {"jsonrpc": self.VERSION, **message}
        plain = self._converter.unstructure
        self._write(json.dumps(message, check_circular=False, separators=(",", ":"), default=plain))

    def _write(self, body: str) -> None:
        assert self.writer is not None
        self.writer.write(f"Content-Length: {len(body)}\r\n\r\n{body}".encode())


def _clamp_positions(params: Any) -> None:
    """Clients say "the end" with numbers that the protocol's types refuse."""
    pending = [params]
    while pending:
        value = pending.pop()
        if isinstance(value, list):
            pending += value
        elif isinstance(value, dict) and "character" in value:
            for key in ("line", "character"):
                value[key] = int(max(0, min(value[key], _LARGEST_UINTEGER)))
        elif isinstance(value, dict):
            pending += value.values()
