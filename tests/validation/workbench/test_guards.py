"""Who may talk to the server, and what it refuses to take. Every request goes to our own server."""

import ast
import base64
import socket
from pathlib import Path

import psutil
import pytest

import crossfem
from crossfem.validation import workbench
from crossfem.validation.workbench import limits

PART = Path(workbench.__file__).with_name("first_part.toml").read_text(encoding="utf-8")


def test_it_listens_on_the_loopback_alone(server):
    process = psutil.Process(server.child.pid)
    links = getattr(process, "net_connections", None) or process.connections
    listening = [(c.family, *c.laddr) for c in links() if c.status == psutil.CONN_LISTEN]
    assert listening == [(socket.AF_INET, "127.0.0.1", server.port)]
    assert server.address == f"http://127.0.0.1:{server.port}/?token={server.token}"
    assert len(server.token) >= 32


def test_every_route_needs_the_token(server):
    wrong = server.token[:-1] + "x"
    for path in ("/", f"/?token={wrong}", "/?token=%C3%A9", "/static/page.js", "//", "/jobs/1"):
        assert server.request(path)[0] == 403, path
    assert server.request(f"/{wrong}/jobs?token={server.token}", server.roller)[0] == 403
    status, headers, _ = server.request(f"/?token={server.token}")
    assert status == 200
    assert "default-src 'none'" in headers["Content-Security-Policy"]
    assert "unsafe" not in headers["Content-Security-Policy"]


def test_host_and_origin_must_be_its_own(server):
    own = f"127.0.0.1:{server.port}"
    refused = [{"Host": host} for host in ("other.invalid", f"{own}.other.invalid", "127.0.0.1")]
    refused += [{"Origin": o} for o in ("null", "http://other.invalid", f"http://{own}0", "")]
    for headers in refused:
        assert server.request("ask/gallery", {}, headers)[0] == 403, headers
    assert server.request("ask/gallery", {}, {"Origin": f"http://{own}"})[0] == 200


def test_only_its_own_files_are_given_out(server):
    job = server.solve(server.roller)["id"]
    for path in ("static/..%2Fform.py", "static/../form.py", f"jobs/{job}/form.json", "jobs/.."):
        assert server.request(path)[0] == 404, path
    assert server.request("ask/pdf", {"job": ".."})[0] == 404
    assert "sandbox" in server.request(f"jobs/{job}/view")[1]["Content-Security-Policy"]


def ways_in(folder, roller):
    """Forms that name Python, a script or a path, in each spelling that crossfem would take."""
    code, script, part = (str(folder / name) for name in ("mine.py", "mine.geo", "mine.toml"))
    body = PART[PART.index("outline = [") : PART.index("# holes")]
    yield from ({"problem": name} for name in (code, "mine.py", part, "mine.toml", "../part"))
    yield {"problem": "mesh-contact", "values": {"mesh": script, "load": "1"}}
    yield roller | {"values": roller["values"] | {"mesh": script}}
    for key in ("python", "Python", " PYTHON "):
        yield roller | {"formula": f"{key} = {code}:f"}
    for key, name in [("file", script), ("FILE", "mine.geo"), ("file", "part.toml")]:
        yield {"problem": "part", "part": PART.replace(body, f'{key} = "{name}"\n')}
    yield {"problem": "part", "part": PART.replace(body, f"file = “{script}”\n")}
    yield {"problem": "part", "part": f'{PART}[formulas.mine]\npython = "{code}:f"\n'}
    yield {"problem": "part", "part": f'problem = "{code}"\n'}
    yield from (roller | {key: code} for key in ("out", "file", "formulas", "scheduler"))
    yield roller | {"formula": {"python": f"{code}:f"}}


def test_no_python_script_or_path_is_taken(server):
    ran = server.folder / "ran"
    (server.folder / "mine.py").write_text(f"open({str(ran)!r}, 'w')\ndef f(): pass\n")
    (server.folder / "mine.geo").write_text(f'Printf("x") > "{ran}";\n')
    (server.folder / "mine.toml").write_text(PART)
    for form in ways_in(server.folder, server.roller):
        assert server.solve(form)["status"] == "mistake", form
        assert server.state("ask/formula", {"formula": "x = 1"} | form)["status"] == "mistake", form
        if "formula" not in form:
            assert server.state("ask/picture", form)["status"] == "mistake", form
    assert not ran.exists()


def test_a_confined_run_reads_only_tables_in_its_folder(tmp_path, monkeypatch):
    inside = tmp_path / "inside"
    inside.mkdir()
    for folder in (tmp_path, inside):
        (folder / "rig.csv").write_text("load [kN], peak_pressure\n100, 857\n")
    (inside / "mine.py").write_text("raise SystemExit")
    monkeypatch.chdir(inside)
    monkeypatch.setenv("CROSSFEM_CONFINE", str(inside))
    roller = {"radius1": 50, "radius2": "flat", "length": 100, "load": 1}
    campaign = {"problem": "line-contact", "parameters": roller, "compare": {"reference": "hertz"}}
    (row,) = crossfem.run(campaign | {"data": {"rig": {"file": "rig.csv"}}}).rows
    assert row.verdict == "agree"
    files = ("../rig.csv", "..\\rig.csv", "../absent.csv", "~/rig.csv", str(tmp_path / "rig.csv"))
    refused = [{"data": {"rig": {"file": file}}} for file in files]
    refused += [{"problem": "mine.py"}, {"formulas": {"mine": {"python": "mine.py:f"}}}]
    refused += [{"problem": "mesh-contact", "parameters": {"mesh": "rig.csv", "load": 1}}]
    for change in refused:
        with pytest.raises(crossfem.InputError, match="confined"):
            crossfem.run(campaign | change)


def test_requests_uploads_and_points_have_limits(server):
    assert server.request("jobs", b" " * (limits.REQUEST_BYTES + 1))[0] == 413
    for body in (b"[", b"[]", b"[" * 100_000, rb'{"part": "\ud800"}'):
        assert server.request("jobs", body)[0] == 400
    upload = base64.b64encode(b"1" * (limits.UPLOAD_BYTES + 1)).decode()
    ranges = dict.fromkeys(("radius1", "radius2", "length", "load"), "10..20")
    for change, said in [
        ({"data": upload}, "limit of 2 MB"),
        ({"formula": "x" * (limits.TEXT_LETTERS + 1)}, "100,000 letters"),
        ({"values": ranges}, "4,096 points, and the page takes 600"),
    ]:
        state = server.solve(server.roller | change)
        assert state["status"] == "mistake" and said in state["message"]


def test_the_workbench_uses_only_the_public_api():
    for file in Path(workbench.__file__).parent.glob("*.py"):
        for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom):
                assert node.level < 2 and not (node.module or "").startswith("crossfem"), file
            elif isinstance(node, ast.Import):
                assert not any(own.name.startswith("crossfem.") for own in node.names), file
            elif isinstance(node, ast.Attribute) and ast.unparse(node.value) == "crossfem":
                assert node.attr in crossfem.__all__, file
