"""What the modules that handle requests have to work with."""

from __future__ import annotations

import inspect
import logging
from collections.abc import Callable
from importlib import import_module
from typing import Any, TypeVar

from lsprotocol import types
from pygls.lsp.server import LanguageServer

from errok import __version__
from errok.lsp import FEATURE_MODULES
from errok.lsp.client import Client
from errok.lsp.files import File
from errok.lsp.protocol import Protocol, Refusal
from errok.lsp.worker import Worker, WorkerDied
from errok.lsp.workspace import Workspace
from errok_parser.limits import LimitError

__all__ = ["Refusal", "Server"]

logger = logging.getLogger(__name__)

Handler = TypeVar("Handler", bound=Callable[[File, Any], Any])
Result = TypeVar("Result")


class Server(LanguageServer):
    """pygls's `workspace` holds no text here: use `files`."""

    protocol: Protocol

    def __init__(self) -> None:
        super().__init__("errok", __version__, protocol_cls=Protocol)
        # Two workers, so that a request never waits behind the analysis of a large grammar.
        self.analyst = Worker()
        self.errands = Worker()
        self.files = Workspace(self.errands)
        self.feature(types.INITIALIZE)(lambda _params: self._initialize())

    @property
    def client(self) -> Client:
        return self.protocol.client

    def _initialize(self) -> None:
        self.files.configure(self.client)
        for name in FEATURE_MODULES:
            import_module(name).register(self)

    def document_feature(self, method: str, options: Any = None) -> Callable[[Handler], Handler]:
        """Registers `handler(file, params)`. A file that is not open or not served gets null."""

        def register(handler: Handler) -> Handler:
            def answer(params: Any) -> Any:
                file = self.files.get(params.text_document.uri)
                return handler(file, params) if file else None

            async def answer_later(params: Any) -> Any:
                pending = answer(params)
                return await pending if pending else None

            is_async = inspect.iscoroutinefunction(handler)
            self.feature(method, options)(answer_later if is_async else answer)
            return handler

        return register

    async def in_worker(self, function: Callable[..., Result], *args: Any) -> Result:
        """Calls a module's function in another process, so that keystrokes need not wait."""
        try:
            return await self.errands.run(function, *args)
        except (LimitError, WorkerDied) as error:
            raise Refusal(str(error)) from error

    def ask(self, method: str, params: Any = None) -> None:
        """Sends a request whose answer does not matter."""
        self.protocol.send_request(method, params)

    def report_server_error(self, error: Exception, source: Any) -> None:
        """A fault is logged. pygls would also show it in a box, on every keystroke."""
        logger.error("%s", error, exc_info=error)
