"""What each command does. Each imports what it needs, so that the light ones stay quick."""

from __future__ import annotations

import sys
from argparse import Namespace
from collections.abc import Iterable, Sequence
from contextlib import AbstractContextManager, redirect_stdout
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ..errors import InputError

if TYPE_CHECKING:
    from ..campaign import Campaign
    from ..results.schema import StoredResults
    from ..running.session import Options


def run_command(arguments: Namespace) -> int:
    from ..inputs.campaigns.load import load_campaign
    from ..judging.expectations import describe_check, run_checks
    from ..outputs import check_writable, drafting
    from ..results.write import write_junit
    from ..running.session import Options

    options = Options(arguments.jobs, arguments.scheduler, not arguments.no_cache)
    with _computing():
        campaign = load_campaign(arguments.campaign)
    if junit := arguments.junit:
        check_writable(junit.parent, junit.name)
    if (arguments.check or junit) and not campaign.expect:
        _warn(["the campaign has no [expect] table, so only a failed solve can fail the check."])
    results = _run_and_write(campaign, arguments.out, options)
    checks = run_checks(results)
    if junit:
        with drafting(junit.parent) as draft:
            write_junit(campaign.name, checks, draft / junit.name)
    if not arguments.check:
        return _status(results)
    unmet = [check for check in checks if not check["met"]]
    for check in unmet:
        print(f"check failed: {describe_check(check)}", file=sys.stderr)
    return 1 if unmet else 0


def check_command(arguments: Namespace) -> int:
    from ..inputs.campaigns.one_line import check_campaign, split_assignments
    from ..running.session import Options

    options = Options(arguments.jobs, cache=not arguments.no_cache)
    values = split_assignments(arguments.values)
    free = split_assignments(arguments.free) if arguments.free else None
    with _computing():
        campaign = check_campaign(
            arguments.problem, arguments.formula, values, arguments.tolerance, free
        )
    return _status(_run_and_write(campaign, arguments.out, options))


def discover_command(arguments: Namespace) -> int:
    from ..inputs.campaigns.one_line import search_campaign, split_assignments
    from ..running.session import Options

    options = Options(arguments.jobs, arguments.scheduler, not arguments.no_cache)
    keys = ("quantity", "base", "model", "tolerance", "accuracy", "points", "seed")
    asked, values = {key: getattr(arguments, key) for key in keys}, arguments.values
    with _computing():
        campaign = search_campaign(
            arguments.problem, split_assignments(values), asked, arguments.data
        )
    return _status(_run_and_write(campaign, arguments.out, options))


def solve_command(arguments: Namespace) -> int:
    from ..inputs.campaigns.one_line import point_campaign, split_assignments
    from ..results.write import to_json
    from ..running.export import check_exports, export
    from ..running.point import solve_point
    from .terminal import point_data, point_text

    models, words = _names_and_values(arguments.model)
    asked, further = _names_and_values(arguments.quantity)
    values = split_assignments([*arguments.values, *words, *further])
    files = {kind: path for kind in ("fields", "deck") if (path := getattr(arguments, kind))}
    with _computing():
        campaign = point_campaign(
            arguments.problem, values, models, arguments.accuracy, asked=asked
        )
        check_exports(campaign, files)
        _warn(campaign.warnings)
        results = solve_point(campaign)
    _warn(results.warnings)
    print(
        to_json(point_data(campaign, results), 2)
        if arguments.json
        else point_text(campaign, results)
    )
    if results.failed:
        return 1
    with _computing():
        export(campaign, results, files)
    for path in files.values():
        print(f"wrote {path}", file=sys.stderr)
    return 0


def find_command(arguments: Namespace) -> int:
    from ..inputs.campaigns.one_line import split_assignments
    from ..inputs.campaigns.question import read_question
    from ..judging.trials import NoAnswer
    from ..results.write import to_json
    from ..running.inverse import answer_question
    from ..running.session import Options
    from .found import found_data, found_text, no_answer_data

    options = Options(arguments.jobs, cache=not arguments.no_cache)
    goal, words = _goal_and_values([arguments.goal, *arguments.values])
    if len(arguments.model) > 1:
        raise InputError("find searches one model. Give --model once.")
    model = arguments.model[0] if arguments.model else None
    with _computing():
        values = split_assignments(words)
        question = read_question(arguments.problem, goal, values, model, arguments.accuracy)
    _warn(question.campaign.warnings)
    try:
        with _computing():
            found, campaign, results = answer_question(question, options)
    except NoAnswer as reason:
        text = f"No answer for {question.goal}: {reason}"
        print(to_json(no_answer_data(question, str(reason)), 2) if arguments.json else text)
        return 1
    _warn(results.warnings)
    print(
        to_json(found_data(found, campaign, results), 2)
        if arguments.json
        else found_text(question, found, campaign, results)
    )
    return 0


def report_command(arguments: Namespace) -> int:
    from ..files.given_paths import with_paths_of
    from ..outputs import save_report
    from ..reporting.sections.changes import describe_changes
    from ..reporting.summary import summary
    from ..results.read import read_results, results_folder

    results = read_results(arguments.folder)
    earlier = with_paths_of(results, read_results(arguments.against)) if arguments.against else None
    path = save_report(results, results_folder(arguments.folder), arguments.format, earlier)
    _finish(describe_changes(results, earlier) if earlier else summary(results), path)
    return 0


def list_command(arguments: Namespace) -> int:
    import json

    from .. import describe
    from . import terminal

    with redirect_stdout(sys.stderr):
        data = (
            describe.one_problem(arguments.problem)
            if arguments.problem
            else describe.catalogue(in_full=arguments.json)
        )
    as_text = terminal.problem_text if arguments.problem else terminal.catalogue_text
    print(json.dumps(data, indent=2) if arguments.json else as_text(data))
    return 0


def new_command(arguments: Namespace) -> int:
    from ..inputs.campaigns.template import new_campaign

    with redirect_stdout(sys.stderr):
        text = new_campaign(arguments.problem)
    print(text.rstrip())
    return 0


def serve_command(arguments: Namespace) -> int:
    from ..workbench.server import serve

    serve(arguments.port, browser=not arguments.no_browser)
    return 0


def cache_command(arguments: Namespace) -> int:
    from ..running.cache import Cache, cache_folder

    cache = Cache(cache_folder())
    count, size = cache.usage()
    if arguments.clear:
        try:
            cache.clear()
        except OSError as error:
            raise InputError(
                f"cannot clear the cache in {cache.folder}: {error.strerror}."
            ) from None
        print(f"Removed {count} solves ({size / 1e6:.1f} MB) from {cache.folder}")
    else:
        limit = f"{cache.most_bytes / 1e6:.0f} MB"
        print(f"{count} solves, {size / 1e6:.1f} MB of at most {limit}, in {cache.folder}")
    return 0


def _names_and_values(groups: Iterable[Sequence[str]]) -> tuple[list[str], list[str]]:
    """A flag takes every word that follows it: the parameters, and their units, too."""
    names: list[str] = []
    values: list[str] = []
    for words in groups:
        end = next((n for n, word in enumerate(words) if "=" in word), len(words))
        if 0 < end < len(words) and words[end].startswith("="):
            end -= 1
        names += [name for word in words[:end] for name in word.split(",") if name]
        values += words[end:]
    return names, values


def _goal_and_values(words: Sequence[str]) -> tuple[str, Sequence[str]]:
    """Join a goal that was typed without its quotes, which the shell has split."""
    end = 2 if words[1:2] and words[1].startswith("=") else 1
    while end < len(words) and "=" not in words[end] and words[end + 1 : end + 2] != ["="]:
        end += 1
    return " ".join(words[:end]), words[end:]


def _run_and_write(campaign: Campaign, out: Path | None, options: Options) -> StoredResults:
    from ..outputs import check_results_folder, save_results
    from ..reporting.summary import summary
    from ..running.jobs import run_job

    folder = out or Path("reports", campaign.name)
    check_results_folder(folder, campaign)
    _warn(campaign.warnings)
    with _computing():
        results = run_job(campaign, options)
    _warn(warning for warning in results.warnings if warning not in campaign.warnings)
    path = save_results(results, folder)
    _finish(summary(results), path)
    return results


def _computing() -> AbstractContextManager[Any]:
    """Keep what users' code prints out of the results."""
    return redirect_stdout(sys.stderr)


def _status(results: StoredResults) -> int:
    return 1 if any(row.verdict == "failed" for row in results.rows) else 0


def _warn(warnings: Iterable[str]) -> None:
    for warning in warnings:
        print(f"warning: {warning}", file=sys.stderr)


def _finish(text: str, report: Path) -> None:
    print(f"{text.rstrip()}\n\nReport: {report}")
