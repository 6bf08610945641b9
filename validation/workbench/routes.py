"""The HTTP routes. They are private to the page, and may change with it."""

from __future__ import annotations

import io
import json
import zipfile
from pathlib import Path
from typing import Any

from starlette.applications import Starlette
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect, Request
from starlette.responses import HTMLResponse, JSONResponse, Response
from starlette.routing import Mount, Route

from . import limits
from .form import CAMPAIGN, INPUT_FILES
from .jobs import Busy, Job, Jobs

_STATIC = Path(__file__).with_name("static")
# Windows takes these from its registry, where a script is often plain text.
_TYPES = {".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml"}
_QUICK = ("gallery", "thumbnail", "picture", "formula")
_DOWNLOADS = ("report.html", "report.pdf", "results.json", "results.csv")
# A report that is opened from here runs nothing, and has no way to the server.
_REPORT_POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:; sandbox"


def application(jobs: Jobs, token: str) -> Starlette:
    index = (_STATIC / "index.html").read_text(encoding="utf-8").replace("{token}", token)
    routes = [
        Route("/static/{name}", _static),
        Route("/ask/{task}", _ask, methods=["POST"]),
        Route("/jobs", _solve, methods=["POST"]),
        Route("/jobs/{job}", _news),
        Route("/jobs/{job}/cancel", _cancel, methods=["POST"]),
        Route("/jobs/{job}/view", _view),
        Route("/jobs/{job}/campaign", _campaign),
        Route("/jobs/{job}/{name}", _download),
    ]
    app = Starlette(
        routes=[Route("/", lambda _: HTMLResponse(index)), Mount(f"/{token}", routes=routes)],
        exception_handlers={Busy: _busy, ClientDisconnect: lambda *_: Response(status_code=400)},
    )
    app.state.jobs = jobs
    return app


async def _static(request: Request) -> Response:
    for file in _STATIC.iterdir():
        if file.name == request.path_params["name"] and file.suffix in _TYPES:
            return Response(file.read_bytes(), media_type=_TYPES[file.suffix])
    raise HTTPException(404)


async def _ask(request: Request) -> Response:
    if (task := request.path_params["task"]) not in _QUICK:
        raise HTTPException(404)
    return JSONResponse(await request.app.state.jobs.ask(task, await _form(request)))


async def _solve(request: Request) -> Response:
    jobs, form = request.app.state.jobs, await _form(request)
    if earlier := jobs.get(request.query_params.get("replaces", "")):
        jobs.drop(earlier)
    return JSONResponse(jobs.solve(form).state)


async def _news(request: Request) -> Response:
    seen = request.query_params.get("seen", "")
    version = int(seen) if seen.isdecimal() and len(seen) < 10 else -1
    return JSONResponse(await _job(request).news(version))


async def _cancel(request: Request) -> Response:
    request.app.state.jobs.cancel(job := _job(request))
    return JSONResponse(job.state)


async def _view(request: Request) -> Response:
    report = (_finished(request) / "report.html").read_bytes()
    return HTMLResponse(report, headers={"Content-Security-Policy": _REPORT_POLICY})


async def _campaign(request: Request) -> Response:
    """Give the very file that was run, in a zip with its part and its data if it has any."""
    folder = _finished(request)
    names = [name for name in INPUT_FILES if (folder / name).exists()]
    if names == [CAMPAIGN]:
        return _attachment((folder / CAMPAIGN).read_bytes(), CAMPAIGN)
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name in names:
            archive.write(folder / name, name)
    return _attachment(content.getvalue(), "campaign.zip")


async def _download(request: Request) -> Response:
    if (name := request.path_params["name"]) not in _DOWNLOADS:
        raise HTTPException(404)
    file = _finished(request) / name
    if name == "report.pdf" and not file.exists():
        state = await request.app.state.jobs.ask("pdf", {"job": file.parent.name})
        if state["status"] != "done":
            raise HTTPException(500, state["message"])
    return _attachment(file.read_bytes(), name)


def _attachment(content: bytes, name: str) -> Response:
    headers = {"Content-Disposition": f'attachment; filename="{name}"'}
    return Response(content, headers=headers, media_type="application/octet-stream")


def _job(request: Request) -> Job:
    if job := request.app.state.jobs.get(request.path_params["job"]):
        return job
    raise HTTPException(404, "This run is no longer kept. Run it again.")


def _finished(request: Request) -> Path:
    if (job := _job(request)).state["status"] != "done":
        raise HTTPException(409, "This run has no results.")
    return job.folder


async def _form(request: Request) -> dict[str, Any]:
    body, size = bytearray(), 0
    async for chunk in request.stream():  # It is read to its end, or the reply might be lost.
        size += len(chunk)
        body += chunk if size <= limits.REQUEST_BYTES else b""
    if size > limits.REQUEST_BYTES:
        raise HTTPException(413, f"It is over the limit of {limits.REQUEST_BYTES // 10**6} MB.")
    try:
        form = json.loads(body)
        json.dumps(form, ensure_ascii=False).encode()  # Half a surrogate pair is not text.
    except (ValueError, RecursionError):
        form = None
    if not isinstance(form, dict):
        raise HTTPException(400, "The request must be a JSON object.")
    return form


def _busy(request: Request, error: Exception) -> Response:
    text = f"{limits.WAITING_JOBS} jobs are waiting already. Cancel one, or let them finish."
    return Response(text, 429, media_type="text/plain")
