"""The command line: its grammar, its streams and its exit status. Imports nothing heavy."""

from __future__ import annotations

import argparse
import codecs
import io
import logging
import os
import sys
from collections.abc import Sequence
from contextlib import nullcontext, suppress
from pathlib import Path
from typing import Any, NoReturn

from ..._version import __version__
from ..errors import InputError, unknown_name
from ..spelling import nearest_ascii

FAILED, BAD_INPUT, INTERRUPTED, PIPE_CLOSED = 1, 2, 130, 141
_SOLVING = ("run", "check", "solve", "find", "discover")

_EPILOG = """\
examples:
  crossfem serve
  crossfem run popov-crossed
  crossfem solve line-contact radius1=50 radius2=flat length=100 load=100kN
  crossfem check line-contact "peak_pressure = 0.418*sqrt(E1*load/(length*radius1))" \\
      radius1=50 radius2=flat length=100 load=1kN..500kN
  crossfem discover line-contact half_width load=1kN..50kN radius1=20..200 length=50..200
  crossfem find point-contact "approach = 10um" load=10N..5kN

Bare numbers are in mm, N and MPa. An angle needs its unit, as in angle=3deg.
Exit status: 0 done, whatever the verdicts; 1 a solve or a --check failed, or find has no answer;
2 bad input."""


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message}. See `{self.prog} --help`.")


def main(argv: Sequence[str] | None = None) -> int:
    _prepare_streams()
    notices = logging.StreamHandler()
    notices.setFormatter(logging.Formatter("warning: %(message)s"))
    logging.getLogger("crossfem").addHandler(notices)
    try:
        status = _dispatch(list(sys.argv[1:] if argv is None else argv))
        sys.stdout.flush()
        return status
    except InputError as error:
        return _end(f"error: {error}", BAD_INPUT)
    except KeyboardInterrupt:
        return _end("interrupted. The same command resumes from the cached solves.", INTERRUPTED)
    except MemoryError:
        return _end("error: out of memory. Try fewer points, or --jobs 1.", FAILED)
    except OSError as error:
        with suppress(OSError):  # or Python would fail again when it flushes at exit
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return (
            PIPE_CLOSED if isinstance(error, BrokenPipeError) else _end(f"error: {error}", FAILED)
        )
    finally:
        logging.getLogger("crossfem").removeHandler(notices)


def _end(message: str, status: int) -> int:
    print(message, file=sys.stderr)
    return status


def _dispatch(words: list[str]) -> int:
    top, parsers = _grammar()
    if words in ([], ["help"]):
        top.print_help()
        return 0
    if words[0] not in parsers:
        if words[0].startswith("-"):
            top.parse_args(words)
        raise unknown_name("command", words[0], parsers)
    parser = parsers[words[0]]
    for word in words[1:]:
        flag = word.partition("=")[0]
        if flag.startswith("--") and flag != "--" and flag not in parser._option_string_actions:
            flags = [known for known in parser._option_string_actions if known.startswith("--")]
            raise unknown_name("option", flag, flags)
    arguments = parser.parse_intermixed_args(_models_last(words[1:]))

    from . import commands, start_up

    with start_up.for_solving() if words[0] in _SOLVING else nullcontext():
        return getattr(commands, f"{words[0]}_command")(arguments)


def _models_last(words: list[str]) -> list[str]:
    """In `--model hertz line-contact`, the flag would take the problem for a second model."""
    start = 0
    while words[start : start + 1] == ["--model"]:
        start += 2
    return words[start:] + words[:start]


def _grammar() -> tuple[argparse.ArgumentParser, dict[str, Any]]:
    top = _Parser(
        prog="crossfem",
        description="Check closed engineering formulas against finite elements, with error bars.",
        epilog=_EPILOG,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    top.add_argument("--version", action="version", version=f"crossfem {__version__}")
    commands = top.add_subparsers(title="commands", metavar="COMMAND")
    for name, purpose, add_arguments in (
        ("serve", "open the workbench, a page in your browser", _serve_arguments),
        ("run", "run a campaign and write its report", _run_arguments),
        ("solve", "evaluate a problem at one point", _solve_arguments),
        (
            "check",
            "test your own formula: where it holds, and what would mend it",
            _check_arguments,
        ),
        ("discover", "search for a formula that holds over given ranges", _discover_arguments),
        ("find", "solve for the input that gives a value, or an optimum", _find_arguments),
        ("report", "rebuild a report from results.json", _report_arguments),
        ("list", "show the problems and campaigns, or one problem in full", _list_arguments),
        ("new", "print a campaign, or with `part` a part file, to start from", _problem_argument),
        ("cache", "show or clear the stored solves", _cache_arguments),
    ):
        description = f"{purpose[0].upper()}{purpose[1:]}."
        add_arguments(commands.add_parser(name, help=purpose, description=description))
    return top, dict(commands.choices)


def _problem_argument(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "problem", metavar="PROBLEM", help="a name from `crossfem list`, or a .py file"
    )


def _solving_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--jobs", type=int, metavar="N", help="worker processes (default: one for each core)")
    add("--no-cache", action="store_true", help="neither read nor store solves")


def _run_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("campaign", nargs="?", default="popov-crossed", metavar="CAMPAIGN",
        help="a TOML file or a built-in campaign (default: popov-crossed)")  # fmt: skip
    add("--out", type=_path, metavar="DIR", help="where to write (default: reports/NAME)")
    _solving_arguments(parser)
    add("--scheduler", metavar="ADDRESS", help="solve on this Dask scheduler's workers")
    add("--check", action="store_true", help="exit with 1 unless [expect] is met")
    add("--junit", type=_file, metavar="FILE", help="write the expectations as JUnit XML")


def _solve_arguments(parser: argparse.ArgumentParser) -> None:
    _problem_argument(parser)
    add = parser.add_argument
    add("values", nargs="*", default=[], metavar="NAME=VALUE", help="such as load=40kN")
    add("--model", nargs="+", action="append", default=[], metavar="NAME",
        help="the models to use (default: the quick ones and the reference)")  # fmt: skip
    add("--quantity", nargs="+", action="append", default=[], metavar="NAME",
        help="the quantities to give (default: the usual ones)")  # fmt: skip
    add("--accuracy", metavar="PERCENT", help="the uncertainty to aim for (default: 1%%)")
    add("--json", action="store_true", help="print JSON, in mm, N, MPa and rad")
    add("--fields", type=_file, metavar="FILE.vtu", help="write the FE fields, for ParaView")
    add("--deck", type=_file, metavar="FILE", help="keep the input deck of --model calculix")


def _check_arguments(parser: argparse.ArgumentParser) -> None:
    _problem_argument(parser)
    add = parser.add_argument
    add("formula", metavar='"QUANTITY = EXPRESSION"', help="over the parameters, in mm, N and MPa")
    add("values", nargs="*", default=[], metavar="NAME=VALUE", help="or a range, NAME=LOW..HIGH")
    add("--free", nargs="+", action="extend", default=[], metavar="NAME=START",
        help="constants of the formula to fit; put them after the parameters")  # fmt: skip
    add("--tolerance", metavar="PERCENT", help="the error that still agrees (default: 5%%)")
    add("--out", type=_path, metavar="DIR", help="where to write (default: under reports/)")
    _solving_arguments(parser)


def _discover_arguments(parser: argparse.ArgumentParser) -> None:
    _problem_argument(parser)
    add = parser.add_argument
    add("quantity", metavar="QUANTITY", help="or an expression, such as semi_major/semi_minor")
    add("values", nargs="*", default=[], metavar="NAME=VALUE",
        help="and a range, NAME=LOW..HIGH, for each free input")  # fmt: skip
    add("--base", metavar="MODEL_OR_EXPRESSION", help="a formula to correct (default: none)")
    add("--model", metavar="NAME", help="the model to follow (default: the reference)")
    add("--data", metavar="FILE", help="follow these measurements, at their own points")
    add("--tolerance", metavar="PERCENT", help="the error to aim for (default: 2%%)")
    add("--accuracy", metavar="PERCENT", help="of each solve (default: a third of the tolerance)")
    add("--points", type=int, metavar="N", help="the most to solve (default: 30, and 26 a range)")
    add("--seed", type=int, metavar="N", help="picks other points (default: 0)")
    add("--out", type=_path, metavar="DIR", help="where to write (default: under reports/)")
    _solving_arguments(parser)
    add("--scheduler", metavar="ADDRESS", help="solve on this Dask scheduler's workers")


def _find_arguments(parser: argparse.ArgumentParser) -> None:
    _problem_argument(parser)
    add = parser.add_argument
    add("goal", metavar="GOAL", help='"QUANTITY = VALUE", "least QUANTITY" or "largest QUANTITY"')
    add("values", nargs="*", default=[], metavar="NAME=VALUE",
        help="and one range to search, NAME=LOW..HIGH")  # fmt: skip
    add("--model", action="append", default=[], metavar="NAME",
        help="the model to search (default: the reference)")  # fmt: skip
    add(
        "--accuracy", metavar="PERCENT", help="the quantity's uncertainty to aim for (default: 1%%)"
    )
    add("--json", action="store_true", help="print JSON, in mm, N, MPa and rad")
    _solving_arguments(parser)


def _report_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("folder", type=_path, metavar="DIR", help="a folder that holds results.json")
    add("--against", type=_path, metavar="OLD_DIR", help="list what has changed since this run")
    add("--format", choices=("html", "md", "tex", "pdf"), default="html", help="default: html")


def _list_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("problem", nargs="?", metavar="PROBLEM", help="a name, or a .py file")
    parser.add_argument("--json", action="store_true", help="print JSON")


def _serve_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--port", type=int, metavar="N", help="on 127.0.0.1 (default: any that is free)")
    add("--no-browser", action="store_true", help="only print the page's address")


def _cache_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--clear", action="store_true", help="remove every stored solve")


def _path(text: str) -> Path:
    if not text:
        raise argparse.ArgumentTypeError("the path is empty")
    return Path(os.path.expanduser(text))


def _file(text: str) -> Path:
    """Follow a link, as the file will be replaced and not written into."""
    path = _path(text)
    return Path(os.path.realpath(path)) if os.path.islink(path) else path


def _prepare_streams() -> None:
    """Let a terminal that is not UTF-8 have the nearest ASCII, and never an error."""
    codecs.register_error("crossfem", _nearest_ascii)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="crossfem")


def _nearest_ascii(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    return nearest_ascii(error.object[error.start]) or "?", error.start + 1
