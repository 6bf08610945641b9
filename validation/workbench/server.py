"""Starts and ends the server."""

from __future__ import annotations

import asyncio
import errno
import os
import secrets
import signal
import socket
import sys
import tempfile
import threading
import webbrowser
from pathlib import Path

import uvicorn

import crossfem

from .guard import Guard
from .jobs import Jobs
from .routes import application

_HOST = "127.0.0.1"


def serve(port: int | None, browser: bool) -> None:
    """Serve until Ctrl-C. With no port, the system picks a free one."""
    token = secrets.token_hex(20)
    # uvicorn passes a signal on once it has stopped, and by default that would leave our files.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    if hasattr(signal, "SIGHUP") and signal.getsignal(signal.SIGHUP) == signal.SIG_DFL:
        signal.signal(signal.SIGHUP, lambda *_: signal.raise_signal(signal.SIGTERM))
    with _listen(port or 0) as listener:
        address = f"http://{_HOST}:{listener.getsockname()[1]}/?token={token}"
        with tempfile.TemporaryDirectory(prefix="crossfem-", ignore_cleanup_errors=True) as home:
            try:
                print(address, flush=True)
                print("The workbench is at this address. Ctrl-C ends it.", file=sys.stderr)
                if browser:  # A browser in the terminal would not return.
                    threading.Thread(target=webbrowser.open, args=[address], daemon=True).start()
                asyncio.run(_run(listener, token, Path(home).resolve()))
            except KeyboardInterrupt:
                pass


async def _run(listener: socket.socket, token: str, home: Path) -> None:
    jobs = Jobs(home)
    config = uvicorn.Config(
        Guard(application(jobs, token), token, listener.getsockname()[1]),
        http="h11",
        ws="none",
        lifespan="off",
        log_level="error",
        access_log=False,
        proxy_headers=False,
        server_header=False,
    )

    class Server(uvicorn.Server):
        async def shutdown(self, sockets: list[socket.socket] | None = None) -> None:
            jobs.close()  # uvicorn waits for every open request, and some wait for a job.
            await super().shutdown(sockets)

    try:
        await Server(config).serve([listener])
    finally:
        jobs.close()


def _listen(port: int) -> socket.socket:
    if not 0 <= port < 2**16:
        raise crossfem.InputError(f"a port is a number up to 65535, not {port}.")
    # asyncio sends small replies without delay only on a socket that names its protocol.
    listener = socket.socket(socket.AF_INET, socket.SOCK_STREAM, socket.IPPROTO_TCP)
    try:
        if os.name == "posix":  # On Windows this would let two servers share the port.
            listener.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        listener.bind((_HOST, port))
        listener.listen()
    except OSError as error:
        listener.close()
        cause = "it is in use" if error.errno == errno.EADDRINUSE else error.strerror
        raise crossfem.InputError(
            f"cannot listen on port {port}: {cause}. Give another with --port, or leave that out."
        ) from None
    return listener
