"""Time the warm workbench in Chromium, from a change in a field to the answer in the page.

Run it as `python benchmarks/workbench.py`. It needs Playwright, and `chromium` on the PATH.
"""

import os
import shutil
import statistics
import subprocess
import sys
import tempfile
from contextlib import suppress

import psutil
from playwright.sync_api import sync_playwright

REPEATS = 7
FORMULA = "peak_pressure = {:.3f}*sqrt(E1*load/(length*radius1))"
# Each has a name, a problem, values to set first, the field to change, its texts and a target.
CASES = (
    ("A plane FE answer", "line-contact", {}, "value-load", lambda n: f"{41 + 3 * n} kN", 0.3),
    ("A 3D answer, new load", "point-contact", {}, "value-load", lambda n: f"{410 + 30 * n}", 1),
    (
        "A 3D answer, new ellipse",
        "point-contact",
        {},
        "value-radius1y",
        lambda n: f"{13 + 3 * n}",
        1,
    ),
    (
        "A formula judged again, at 8 points",
        "line-contact",
        {"value-load": "10 kN..100 kN"},
        "formula",
        lambda n: FORMULA.format(0.41 + 0.002 * n),
        0.3,
    ),
)

# It gives the seconds until the table is fresh, with nothing coarse or to come. `ended` then gives
# those until the figures are there too.
CHANGE = """([id, text]) => new Promise((shown) => {
  const [field, table, answer] = [id, "table", "answer"].map((own) => document.getElementById(own));
  const start = performance.now();
  window.ended = new Promise((ended) => new MutationObserver((_, observer) => {
    const seconds = (performance.now() - start) / 1000;
    if (!table.className && !/coarse|to come/.test(table.textContent)) shown(seconds);
    if (["waiting", "running"].includes(answer.dataset.status)) return;
    observer.disconnect();
    shown(seconds);
    ended(seconds);
  }).observe(answer, { subtree: true, childList: true, attributes: true }));
  field.value = text;
  field.dispatchEvent(new Event("input"));
})"""


def cpu_seconds(family):
    total = 0.0
    for process in family:
        with suppress(psutil.NoSuchProcess):
            total += sum(process.cpu_times()[:2])
    return total


def timed(page, server, field, text):
    """Return the wall time and the server's CPU time, to the answer and then to the figures."""
    family = [server, *server.children(recursive=True)]
    before = cpu_seconds(family)
    shown = page.evaluate(CHANGE, [field, text]), cpu_seconds(family) - before
    ended = page.evaluate("window.ended"), cpu_seconds(family) - before
    assert page.inner_text("#status").startswith("Finished"), page.inner_text("#status")
    return *shown, *ended


def measure(browser, address, server):
    print("| Change | Target | Answer | Its CPU time | With figures | CPU time for all |")
    print("|---|---|---|---|---|---|")
    for name, problem, first, field, text, target in CASES:
        page = browser.new_page()
        page.goto(f"{address}#{problem}")
        page.wait_for_selector("[data-status=done]", timeout=120_000)
        for other, value in first.items():
            timed(page, server, other, value)
        times = [timed(page, server, field, text(n)) for n in range(-3, REPEATS)][3:]
        figures = (target, *map(statistics.median, zip(*times, strict=True)))
        print(f"| {name} | {' | '.join(f'{seconds:.2f} s' for seconds in figures)} |", flush=True)
        page.close()


def main():
    start = "from crossfem.validation.cli import main; main(['serve', '--no-browser'])"
    with tempfile.TemporaryDirectory() as cache, sync_playwright() as playwright:
        environment = os.environ | {"CROSSFEM_CACHE": cache}
        server = psutil.Popen(
            [sys.executable, "-c", start], env=environment, stdout=subprocess.PIPE, text=True
        )
        try:
            browser = playwright.chromium.launch(
                executable_path=shutil.which("chromium"),
                args=["--disable-background-networking", "--disable-component-update"],
            )
            measure(browser, server.stdout.readline().strip(), server)
        finally:
            server.terminate()
            server.wait()


if __name__ == "__main__":
    main()
