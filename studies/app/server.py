"""The server, on this computer's own address only."""

import secrets
import signal
import socket

import uvicorn

from .api import Api, Start
from .folder import Folder
from .guard import HOST, Guard
from .routes import application


class _Listener(uvicorn.Server):
    def __init__(self, settings: uvicorn.Config, api: Api) -> None:
        super().__init__(settings)
        self._api = api

    async def shutdown(self, sockets: list[socket.socket] | None = None) -> None:
        """An answer that is under way would else be waited for, and then broken off with a traceback."""
        self._api.close()
        await super().shutdown(sockets)


class Server:
    """It listens from the start, so a browser that comes before `serve` only waits. Port 0 is any that is free."""

    def __init__(self, folder: Folder, port: int, start: Start) -> None:
        self._folder, self._start = folder, start
        self.socket = socket.create_server((HOST, port))
        # A reply is written in two parts, and the second would else wait 40 ms for the first to be acknowledged.
        self.socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self._port: int = self.socket.getsockname()[1]
        self._token = secrets.token_urlsafe(32)

    @property
    def address(self) -> str:
        return f"http://{HOST}:{self._port}/?token={self._token}"

    def serve(self) -> None:
        """Until Ctrl+C, which is raised once the jobs are stopped."""
        api = Api(self._folder, self._start)
        app = Guard(application(api), self._port, self._token)
        settings = uvicorn.Config(
            app,
            log_level="error",
            lifespan="off",
            ws="none",
            proxy_headers=False,
            server_header=False,
            timeout_graceful_shutdown=5,
        )
        # Uvicorn passes on a request to end, which must unwind as Ctrl+C does.
        signal.signal(signal.SIGTERM, signal.default_int_handler)
        try:
            _Listener(settings, api).run([self.socket])
        finally:
            api.close()
