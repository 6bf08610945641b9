"""One real server and one real browser, shared by the tests. Each test has a tab of its own."""

import http.client
import json
import os
import shutil
import signal
import subprocess
import sys
import time
from contextlib import suppress
from urllib.parse import urlsplit

import psutil
import pytest

PATIENCE = 180  # seconds; no test waits this long unless it fails
COMMAND = [sys.executable, "-c", "from crossfem.validation.cli import main; exit(main())"]
ROLLER = {"radius1": "50", "radius2": "flat", "length": "100", "load": "100 kN"}


class Server:
    """`crossfem serve`, and a client that sends what the page would."""

    command, roller = COMMAND, {"problem": "line-contact", "values": ROLLER}
    # These are 512 unlike ellipses, which take minutes.
    long_job = {  # noqa: RUF012
        "problem": "point-contact",
        "values": {
            "radius1x": "5..9",
            "radius1y": "20..90",
            "radius2x": "flat",
            "radius2y": "flat",
            "load": "100..900",
        },
    }

    def __init__(self, folder):
        self.folder, self.temporary = folder, folder / "temporary"
        self.temporary.mkdir()
        self.child = subprocess.Popen(
            [*COMMAND, "serve", "--no-browser"],
            cwd=folder,
            env=os.environ | {"TMPDIR": str(self.temporary)},
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            text=True,
            # A test run in the background would pass on that it ignores Ctrl-C.
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        )
        self.address = self.child.stdout.readline().strip()
        parts = urlsplit(self.address)
        self.port, self.token = parts.port, parts.query.removeprefix("token=")

    def request(self, path, body=None, headers=()):
        """Return the status, headers and body. A path with no leading slash gets the token."""
        link = http.client.HTTPConnection("127.0.0.1", self.port, timeout=PATIENCE)
        path = path if path.startswith("/") else f"/{self.token}/{path}"
        content = json.dumps(body) if isinstance(body, dict) else body
        try:
            link.request("GET" if body is None else "POST", path, content, dict(headers))
            reply = link.getresponse()
            return reply.status, reply.headers, reply.read()
        finally:
            link.close()

    def state(self, path, body=None):
        status, _, content = self.request(path, body)
        assert status == 200, content
        return json.loads(content)

    def follow(self, state, until=lambda state: False):
        while state["status"] in ("waiting", "running") and not until(state):
            state = self.state(f"jobs/{state['id']}?seen={state['version']}")
        return state

    def solve(self, form):
        return self.follow(self.state("jobs", form))

    def start_long_job(self):
        state = self.follow(self.state("jobs", self.long_job), lambda state: state.get("rows"))
        assert state["status"] == "running", state
        return state

    def family(self):
        return psutil.Process(self.child.pid).children(recursive=True)

    def wait_until_idle(self):
        def seconds():
            used = {}
            for process in self.family():
                with suppress(psutil.NoSuchProcess):
                    used[process.pid] = sum(process.cpu_times()[:2]), process.status()
            return used

        for _ in range(PATIENCE // 4):
            before = seconds()
            time.sleep(0.5)
            if seconds() == before and "running" not in (status for _, status in before.values()):
                return
        pytest.fail("the server's workers still compute")

    def end(self, how=signal.SIGINT):
        self.child.send_signal(how)
        return self.child.communicate(timeout=PATIENCE)


@pytest.fixture(scope="session")
def server(private_cache, tmp_path_factory):
    shared = Server(tmp_path_factory.mktemp("served"))
    yield shared
    assert "Traceback" not in shared.end()[1]


@pytest.fixture
def own_server(tmp_path):
    own = Server(tmp_path)
    yield own
    if own.child.returncode is None:
        own.end()


@pytest.fixture(scope="module")
def browser():
    """Playwright runs an event loop in this thread, so it must end before other modules' tests."""
    from playwright.sync_api import expect, sync_playwright

    expect.set_options(timeout=1000 * PATIENCE)
    flags = ["--disable-background-networking", "--disable-component-update", "--disable-gpu"]
    with sync_playwright() as playwright:
        chromium = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=flags)
        yield chromium.new_context(viewport={"width": 1280, "height": 900})
        chromium.close()


@pytest.fixture
def tab(server, browser):
    """Opens a view in a new tab. A script error, or a breach of the policy, fails the test."""
    errors = []

    def opened(view=""):
        page = browser.new_page()
        page.set_default_timeout(1000 * PATIENCE)
        page.on("pageerror", lambda error: errors.append(error.message))
        page.on("console", lambda said: "Policy" in said.text and errors.append(said.text))
        page.on("request", lambda sent: is_ours(sent.url) or errors.append(sent.url))
        page.goto(f"{server.address}#{view}")
        return page

    def is_ours(url):
        return url.removeprefix("blob:").startswith(f"http://127.0.0.1:{server.port}/")

    yield opened
    for page in browser.pages:
        page.close()
    assert errors == []
