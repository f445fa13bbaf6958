"""The `relnb` command. Each job imports what it needs, so `--help` is quick."""

import argparse
import sys
from collections.abc import Sequence
from pathlib import Path

import relnb


def _serve(given: argparse.Namespace) -> None:
    from relnb.app.server import serve

    serve(given.port, not given.no_browser)


def _lab(given: argparse.Namespace) -> None:
    from relnb.app.lab import lab

    lab(Path(given.folder), given.port, not given.no_browser)


def _report(given: argparse.Namespace) -> None:
    study = relnb.open_study(given.study)
    for change in study.changes:
        print(f"Caution: {change}", file=sys.stderr)
    print(f"Wrote {relnb.save(study, given.output)}")


def _answer_key(given: argparse.Namespace) -> None:
    from relnb.course.handouts import answer_key, read_names

    print(f"Wrote {answer_key(read_names(given.names), given.output, given.sets)}")


def _handouts(given: argparse.Namespace) -> None:
    from relnb.course.handouts import handouts

    for path in handouts(given.output):
        print(f"Wrote {path}")


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="relnb", description="Semiconductor reliability lessons and dashboards."
    )
    parser.add_argument("--version", action="version", version=f"relnb {relnb.__version__}")
    parser.add_argument("--port", type=int, default=8866, help="default: %(default)s")
    parser.add_argument("--no-browser", action="store_true", help="do not open a browser")
    parser.set_defaults(run=_serve)
    jobs = parser.add_subparsers(title="other jobs", metavar="JOB")

    lab = jobs.add_parser("lab", help="open your own copies of the notebooks in JupyterLab")
    lab.add_argument("folder", metavar="DIR", nargs="?", default="relnb-notebooks")
    lab.add_argument("--port", type=int, default=argparse.SUPPRESS)
    lab.add_argument("--no-browser", action="store_true", default=argparse.SUPPRESS)
    lab.set_defaults(run=_lab)

    report = jobs.add_parser("report", help="write the report of a saved study")
    report.add_argument("study", metavar="STUDY")
    kinds = ".html, .xlsx, .csv, .png, .svg, .py or .json"
    report.add_argument("-o", "--output", metavar="FILE", required=True, help=kinds)
    report.set_defaults(run=_report)

    key = jobs.add_parser("answer-key", help="write the exercises' answers for a list of names")
    key.add_argument("names", metavar="NAMES", help="a text file with one name on each line")
    key.add_argument("-o", "--output", metavar="FILE", default="answer-key.html")
    key.add_argument("--sets", type=int, default=1, help="problems for each exercise (default: 1)")
    key.set_defaults(run=_answer_key)

    sheets = jobs.add_parser("handouts", help="write the lessons and the glossary, to print")
    sheets.add_argument("-o", "--output", metavar="DIR", default="handouts")
    sheets.set_defaults(run=_handouts)
    return parser


def main(arguments: Sequence[str] | None = None) -> None:
    given = _parser().parse_args(arguments)
    try:
        given.run(given)
    except relnb.InputError as error:
        sys.exit(f"relnb: {error}")
