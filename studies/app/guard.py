"""Who may talk to the server: the one browser that was given its address."""

import secrets

from starlette.datastructures import MutableHeaders
from starlette.requests import Request
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from .words import words

HOST = "127.0.0.1"
_HEADERS = {
    "content-security-policy": (
        "default-src 'self'; img-src 'self' data:; object-src 'none'; base-uri 'none'; "
        "form-action 'none'; frame-ancestors 'none'"
    ),
    "cross-origin-resource-policy": "same-origin",
    "x-content-type-options": "nosniff",
    "referrer-policy": "same-origin",
    "cache-control": "no-store",
}


class Guard:
    """Every request needs the right Host, no other Origin, and the token or its cookie."""

    def __init__(self, app: ASGIApp, port: int, token: str) -> None:
        self._app, self._token = app, token
        self._host = HOST if port == 80 else f"{HOST}:{port}"
        self._cookie = f"lereng-{port}"  # A browser keeps one jar for all ports.

    def _is_token(self, given: str) -> bool:
        return secrets.compare_digest(given.encode(errors="replace"), self._token.encode())

    def _admits(self, request: Request, has_token: bool) -> bool:
        headers, origin = request.headers, f"http://{self._host}"
        if headers.getlist("host") != [self._host] or headers.get("origin", origin) != origin:
            return False
        # A page on another port is sent the cookie too, and names no Origin when it only links here.
        is_own_page = headers.get("sec-fetch-site", "none") in ("same-origin", "none")
        return has_token or (is_own_page and self._is_token(request.cookies.get(self._cookie, "")))

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return
        request = Request(scope)
        has_token = self._is_token(request.query_params.get("token", ""))
        is_admitted = self._admits(request, has_token)

        async def with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                for name, value in _HEADERS.items():
                    headers.setdefault(name, value)
                if is_admitted and has_token:
                    headers.append("set-cookie", f"{self._cookie}={self._token}; Path=/; HttpOnly; SameSite=Strict")
            await send(message)

        app = self._app if is_admitted else PlainTextResponse("\n".join(words()["refused.stranger"]), 403)
        await app(scope, receive, with_headers)
