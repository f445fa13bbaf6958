"""The `relnb` command. Each job imports what it needs, so `--help` is quick."""

import argparse
import sys
from collections.abc import Sequence

import relnb


def _serve(given: argparse.Namespace) -> None:
    from relnb.app.server import serve

    serve(given.port, not given.no_browser)


def _report(given: argparse.Namespace) -> None:
    study = relnb.open_study(given.study)
    for change in study.changes:
        print(f"Caution: {change}", file=sys.stderr)
    print(f"Wrote {relnb.save(study, given.output)}")


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="relnb", description="Semiconductor reliability lessons and dashboards."
    )
    parser.add_argument("--version", action="version", version=f"relnb {relnb.__version__}")
    parser.add_argument("--port", type=int, default=8866, help="default: %(default)s")
    parser.add_argument("--no-browser", action="store_true", help="do not open a browser")
    parser.set_defaults(run=_serve)
    jobs = parser.add_subparsers(title="other jobs", metavar="JOB")

    report = jobs.add_parser("report", help="write the report of a saved study")
    report.add_argument("study", metavar="STUDY")
    kinds = ".html, .xlsx, .csv, .png, .svg, .py or .json"
    report.add_argument("-o", "--output", metavar="FILE", required=True, help=kinds)
    report.set_defaults(run=_report)
    return parser


def main(arguments: Sequence[str] | None = None) -> None:
    given = _parser().parse_args(arguments)
    try:
        given.run(given)
    except relnb.InputError as error:
        sys.exit(f"relnb: {error}")
