"""Jobs from start to end: levels, the queue, a killed worker, and the server's own end."""

import signal
import subprocess
from contextlib import suppress

import psutil
import pytest

import crossfem
from crossfem.validation.workbench import limits

ROLLER = {"radius1": 50, "radius2": "flat", "length": 100, "load": "70 kN"}


def test_progress_gives_unresolved_rows_first_and_then_the_final_ones():
    seen = []
    campaign = {"problem": "line-contact", "parameters": ROLLER}
    results = crossfem.run(campaign, cache=False, progress=lambda p: seen.append((p, p.rows())))
    first = next(rows for _, rows in seen if rows)
    assert {(row.reference_status, row.verdict) for row in first} == {
        ("unresolved", "inconclusive")
    }
    sound = [row for _, rows in seen for row in rows if row.reference_status == "ok"]
    assert all(row in results.rows for row in sound) and seen[-1][1] == results.rows
    assert all(
        progress.points == 1 and progress.solved <= progress.expected for progress, _ in seen
    )


@pytest.mark.parametrize(
    "more",
    [
        {"compare": {"quantities": ["pressure_profile", "half_width"]}},
        {"formulas": {"mine": {"half_width": "a * hertz(half_width)", "free": {"a": 2}}}},
    ],
)
def test_watching_changes_no_row(more):
    campaign = {"problem": "line-contact", "parameters": ROLLER} | more
    watched = crossfem.run(campaign, cache=False, progress=lambda progress: progress.rows())
    assert watched.rows == crossfem.run(campaign).rows


def test_a_killed_worker_is_told_of_and_the_next_job_works(server):
    state = server.start_long_job()
    for process in server.family():
        with suppress(psutil.NoSuchProcess):
            process.kill()
    state = server.follow(state)
    assert state["status"] == "failed" and "Its worker was ended" in state["message"]
    assert server.solve(server.roller)["status"] == "done"
    assert server.state("ask/picture", server.roller)["views"]


def test_the_queue_has_a_limit_and_cancelling_stops_all_work(server):
    replies = [server.request("jobs", server.long_job) for _ in range(20)]
    taken = [content.decode().split('"')[3] for status, _, content in replies if status == 200]
    assert limits.WAITING_JOBS <= len(taken) <= limits.WAITING_JOBS + limits.SOLVING_AT_ONCE
    assert replies[-1][0] == 429 and b"waiting" in replies[-1][2]
    for job in reversed(taken):
        assert server.state(f"jobs/{job}/cancel", {})["status"] == "cancelled"
    server.wait_until_idle()
    assert server.request(f"jobs/{taken[0]}/report.html")[0] == 409


def test_a_port_in_use_is_a_clear_error(server):
    command = [*server.command, "serve", "--no-browser", "--port", str(server.port)]
    ended = subprocess.run(command, capture_output=True, text=True, timeout=120)
    assert (ended.returncode, ended.stdout) == (2, "")
    assert ended.stderr.startswith(f"error: cannot listen on port {server.port}: it is in use.")


@pytest.mark.parametrize("how", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL])
def test_the_workers_end_with_the_server(own_server, how):
    if how == signal.SIGINT:
        own_server.start_long_job()
    else:
        own_server.state("ask/gallery", {})
    family = own_server.family()
    # Each worker holds the server's standard error, so this returns only once all have gone.
    printed, said = own_server.end(how)
    assert family and printed == "" and "Traceback" not in said
    if how != signal.SIGKILL:
        assert own_server.child.returncode == 0 and not any(own_server.temporary.iterdir())
