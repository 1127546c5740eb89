"""The addresses that the page asks for, each below the token."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

from pydantic import BaseModel, ValidationError
from starlette.applications import Starlette
from starlette.concurrency import run_in_threadpool
from starlette.requests import Request
from starlette.responses import FileResponse, JSONResponse, Response
from starlette.routing import Mount, Route

from rap_problems import InputError

from ..._reading._file import MAX_BYTES, MAX_MEGABYTES
from ..._writing import PROBLEM_SUFFIXES, problem_content
from ..concepts._run import MOST_CONCEPTS
from ..examples._run import examples
from ._draft import Draft, as_name, problem_in
from ._form import Change, changed
from ._jobs import PRESENT, Jobs
from ._opening import Opened, open_example, open_given, open_upload
from ._reading import column_keys, reading_of
from ._store import Store
from ._tasks import SUFFIXES, Order

_PAGE = Path(__file__).with_name("page")
# Stated here, since a system's own table of types may be wrong about scripts.
_MEDIA_TYPES = {".html": "text/html", ".css": "text/css", ".js": "text/javascript"}
# It is given the request's parameters and its body, and gives a response or JSON data.
Handler = Callable[[dict[str, str], bytes], Any]


class Edit(BaseModel):
    """A new draft in place of that `version`. One that `is_opened` is no edit of the old one."""

    draft: Draft
    version: int
    is_opened: bool = False


class Workbench:
    """`problem` is the one on the command line, if any."""

    def __init__(self, store: Store, jobs: Jobs, problem: str | None) -> None:
        self._store, self._jobs, self._problem = store, jobs, problem

    def application(self, token: str) -> Starlette:
        store, jobs = self._store, self._jobs
        handlers: dict[str, Handler] = {
            "GET /": lambda *_: _page_file("index.html"),
            "GET /page/{name}": lambda given, _: _page_file(given["name"]),
            "GET /start": lambda *_: self._start(),
            "PUT /draft": lambda _, body: self._save(Edit.model_validate_json(body)),
            "GET /reading": lambda *_: reading_of(store.state.draft),
            "GET /rating": lambda *_: jobs.rating(),
            "POST /form": lambda _, body: changed(Change.model_validate_json(body)).model_dump(),
            "GET /example": lambda given, _: _data_of(open_example(given["name"])),
            "GET /given": lambda *_: _data_of(open_given(self._problem or "")),
            "POST /upload": lambda given, body: _data_of(open_upload(given["name"], body)),
            "GET /sheet": lambda given, _: self._sheet(given["kind"]),
            "GET /status": lambda *_: jobs.status(),
            "POST /run": lambda _, body: jobs.start(Order.model_validate_json(body)),
            "POST /stop": lambda *_: jobs.stop(),
            "GET /answer/{command}": lambda given, _: self._answer(**given),
            "GET /concept": lambda given, _: self._concept(given["name"]),
            "PUT /concept": lambda given, _: self._keep(as_name(given["name"])),
            "DELETE /concept": lambda given, _: self._drop(given["name"]),
        }
        routes = [_route(line, handler) for line, handler in handlers.items()]
        return Starlette(routes=[Mount(f"/{token}", routes=routes)])

    def _start(self) -> dict[str, Any]:
        notices, self._store.notices = self._store.notices, []
        return {
            **self._store.state.model_dump(include={"draft", "version", "replaced"}),
            "notices": notices,
            "given": self._problem and as_name(Path(self._problem).name),
            "examples": examples(),
            "keys": column_keys(),
        }

    def _save(self, edit: Edit) -> Any:
        with self._store.changing() as state:
            if edit.version != state.version:
                return JSONResponse({"error": "another window has changed the sheet."}, 409)
            if edit.is_opened and not state.draft.is_empty:
                state.replaced = state.draft
            state.draft, state.version = edit.draft, state.version + 1
            return state.version

    def _sheet(self, kind: str) -> Response:
        """The cells as they are typed, or the problem in plain keys as `check` writes it."""
        draft = self._store.state.draft
        if kind not in PROBLEM_SUFFIXES:
            return _download(draft.text().encode("utf-8-sig"))
        problem = problem_in(draft)
        quantities = problem.provenance.quantities
        return _download(problem_content(problem.system, quantities, Path(draft.name + kind)))

    def _answer(self, command: str, suffix: str = ".html", **_: str) -> Response:
        is_known = command in self._store.state.answers and suffix in SUFFIXES
        if not (is_known and (path := self._store.file_of(command, suffix)).is_file()):
            raise InputError("there is no such result; run the command again.")
        return FileResponse(path, media_type=_MEDIA_TYPES.get(suffix))

    def _concept(self, name: str) -> dict[str, Any]:
        for concept in self._store.state.concepts:
            if concept.name == name:
                return _data_of(Opened(concept, []))
        raise InputError(f"there is no concept named {name!r}.")

    def _keep(self, name: str) -> None:
        with self._store.changing() as state:
            problem_in(state.draft)
            if name in (PRESENT, *(each.name for each in state.concepts)):
                raise InputError(f"the name {name!r} is taken; choose another.")
            if len(state.concepts) + 1 >= MOST_CONCEPTS:
                raise InputError(f"up to {MOST_CONCEPTS - 1} concepts can be kept; remove one.")
            state.concepts = [*state.concepts, state.draft.model_copy(update={"name": name})]

    def _drop(self, name: str) -> None:
        with self._store.changing() as state:
            state.concepts = [each for each in state.concepts if each.name != name]


def _route(line: str, handler: Handler) -> Route:
    method, path = line.split()

    async def endpoint(request: Request) -> Response:
        try:
            given = {**request.query_params, **request.path_params}
            reply = await run_in_threadpool(handler, given, await _body_of(request))
        except InputError as error:
            return JSONResponse({"error": str(error)}, 400)
        except ValidationError as error:
            return JSONResponse({"error": _cause_of(error)}, 400)
        return reply if isinstance(reply, Response) else JSONResponse(reply)

    return Route(path, endpoint, methods=[method])


async def _body_of(request: Request) -> bytes:
    body = bytearray()
    async for chunk in request.stream():
        body += chunk
        if len(body) > MAX_BYTES:
            raise InputError(f"the file is too large; the most is {MAX_MEGABYTES} MB.")
    return bytes(body)


def _cause_of(error: ValidationError) -> str:
    fault = error.errors()[0]
    place = ".".join(map(str, fault["loc"]))
    return str(fault.get("ctx", {}).get("error") or f"{place}: {fault['msg']}.")


def _page_file(name: str) -> Response:
    for path in _PAGE.iterdir():
        if path.name == name:
            return FileResponse(path, media_type=_MEDIA_TYPES[path.suffix])
    return Response(status_code=404)


def _download(content: bytes) -> Response:
    return Response(content, media_type="application/octet-stream")


def _data_of(opened: Opened) -> dict[str, Any]:
    return {"draft": opened.draft.model_dump(), "notices": opened.notices}
