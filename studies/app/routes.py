"""The server's addresses: the page, its calls, uploads, and the files that jobs wrote."""

import json
import logging
from collections.abc import AsyncIterator, Awaitable, Callable
from pathlib import Path
from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError
from starlette.applications import Starlette
from starlette.concurrency import run_in_threadpool
from starlette.requests import ClientDisconnect, Request
from starlette.responses import FileResponse, JSONResponse, Response, StreamingResponse
from starlette.routing import Route

from ..inputs import limits
from ..language import Language
from ..language.errors import InputError
from . import uploads
from .api import AboutDraft, AboutJob, Api, Named, Saving, Typed
from .drafts import Draft
from .faults import Reply, faults_reply, refusal_reply
from .fits import LabSoil
from .folder import plain_name
from .jobs import Order
from .questions import AboutStudy, Asked, Question
from .reading import Dropped
from .refusals import Refusal
from .words import words

Model = TypeVar("Model", bound=BaseModel)
Endpoint = Callable[[Request], Awaitable[Response]]
REQUEST_BYTES = 5 * limits.STUDY_BYTES  # a study's text, its tables, and a pinned copy
_PAGE = Path(__file__).with_name("page")
# Windows keeps these in its registry, where other programs spoil them.
_TYPES = {".html": "text/html", ".js": "text/javascript", ".css": "text/css"}
# A report runs its own scripts, as a stranger to this server.
_AS_A_STRANGER = {"content-security-policy": "sandbox allow-scripts allow-popups allow-modals; frame-ancestors 'none'"}


async def _parsed(request: Request, model: type[Model]) -> Model:
    body = bytearray()
    async for chunk in request.stream():
        body += chunk
        if len(body) > REQUEST_BYTES:
            raise Refusal("study_too_large", megabytes=limits.STUDY_BYTES // 1_000_000)
    try:
        return model.model_validate_json(body)
    except ValidationError:
        raise Refusal("bad_request") from None


def _refusing(endpoint: Endpoint) -> Endpoint:
    async def answer(request: Request) -> Response:
        try:
            return await endpoint(request)
        except Refusal as refusal:
            return JSONResponse(refusal_reply(refusal))
        except ClientDisconnect:
            return Response()
        except OSError as error:
            return JSONResponse(refusal_reply(Refusal("disk", reason=error.strerror)))
        except Exception as error:  # The page must say so, and keep the user's work.
            logging.getLogger(__name__).exception(request.url.path)
            return JSONResponse(refusal_reply(Refusal("our_fault", error=f"{type(error).__name__}: {error}"[:200])))

    return answer


def _call(api: Api, handler: Callable[[Model], Reply], model: type[Model]) -> Route:
    async def endpoint(request: Request) -> Response:
        asked = await _parsed(request, model)
        try:
            return JSONResponse(await run_in_threadpool(handler, asked))
        except InputError as error:
            say = asked.say if isinstance(asked, Asked) else Language()
            if isinstance(asked, AboutStudy):
                return JSONResponse(faults_reply(say, error, api.folder, asked.document.name, asked.document.tables))
            return JSONResponse(faults_reply(say, error, api.folder))

    return Route(f"/api/{handler.__name__}", _refusing(endpoint), methods=["POST"])


def _calls(api: Api) -> list[Route]:
    calls: dict[type[BaseModel], list[Callable[[Any], Reply]]] = {
        Asked: [api.home, api.status],
        Named: [api.case],
        Dropped: [api.read],
        LabSoil: [api.fit],
        Question: [api.sketch],
        AboutStudy: [api.text],
        Typed: [api.parse],
        Saving: [api.save],
        Draft: [api.keep],
        AboutDraft: [api.draft, api.discard],
        Order: [api.start],
        AboutJob: [api.cancel, api.outcome, api.section],
    }
    return [_call(api, handler, model) for model, handlers in calls.items() for handler in handlers]


def application(api: Api) -> Starlette:
    page_files = {path.relative_to(_PAGE).as_posix(): path for path in _PAGE.rglob("*") if path.suffix in _TYPES}

    async def page(request: Request) -> Response:
        path = page_files.get(request.path_params["name"] or "index.html")
        return FileResponse(path, media_type=_TYPES[path.suffix]) if path else Response(status_code=404)

    async def all_words(_: Request) -> Response:
        return JSONResponse(words())

    async def assess(request: Request) -> Response:
        """A line of JSON for each step. The work stops when the page hangs up."""
        question = await _parsed(request, Question)

        async def lines() -> AsyncIterator[str]:
            async for reply in api.worker.ask(question):
                yield json.dumps(reply) + "\n"

        return StreamingResponse(lines(), media_type="application/x-ndjson")

    async def upload(request: Request) -> Response:
        name, declared = request.query_params.get("name", ""), int(request.headers.get("content-length", 0))
        return JSONResponse({"file": await uploads.receive(api.folder, name, declared, request.stream())})

    async def result(request: Request) -> Response:
        try:
            job = api.jobs.find(request.path_params["job"])
            path = api.folder.inside(job.out / plain_name(request.path_params["name"]))
        except Refusal:
            return Response(status_code=404)
        if not path.is_file():
            return Response(status_code=404)
        if "view" in request.query_params and path.suffix == ".html":
            return FileResponse(path, headers=_AS_A_STRANGER, media_type="text/html")
        return FileResponse(path, headers=_AS_A_STRANGER, filename=f"{job.out.name}-{path.name}")

    routes = [
        *_calls(api),
        Route("/api/assess", _refusing(assess), methods=["POST"]),
        Route("/api/upload", _refusing(upload), methods=["POST"]),
        Route("/api/words", all_words),
        Route("/results/{job}/{name}", result),
        Route("/{name:path}", page),
    ]
    return Starlette(routes=routes)
