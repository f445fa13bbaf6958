"""The `relnb` command. Each job imports what it needs, so `--help` is quick."""

import argparse
import io
import json
import os
import re
import sys
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING

import relnb
from relnb.course.notebook_paths import NOTEBOOKS

if TYPE_CHECKING:
    from relnb.course.folder import Course

_COVER = {name: name for name in ("part", "customer", "author", "date", "notes", "revision", "approver")}
_COVER["document"] = "document number"


def _course(given: argparse.Namespace) -> "Course":
    from relnb.course.folder import read_course

    return read_course(NOTEBOOKS if given.course is None else given.course)


def _serve(given: argparse.Namespace) -> None:
    from relnb.app.private_names import check_private_names

    check_private_names()  # First, since the server's own imports may be among those that have gone.
    from relnb.app.address import is_loopback, token_for
    from relnb.app.courses.notebooks import cells_of
    from relnb.app.room.handlers import RoomView
    from relnb.app.server import Room, serve

    # A fault of these files is named here, and not on each page.
    course = _course(given)
    for page in course.pages:
        cells_of(course, page)
    if given.settings or course.settings_file:
        relnb.read_settings(given.settings or course.settings)
    if given.settings:
        os.environ["RELNB_SETTINGS"] = os.path.abspath(os.path.expanduser(given.settings))
    size = given.class_size or 0
    most = given.max_kernels or 2 * size or 30
    if most < size:
        raise relnb.InputError(f"--max-kernels must be at least the class size, {size}.")
    room = Room(
        course=course,
        host=given.host,
        port=given.port,
        token=token_for(given.host, given.token),
        browser=not given.no_browser,
        most_kernels=most,
        grace=given.grace,
        spare_kernels=0 if given.preheat == 0 else size or 1,
        view=RoomView(course) if size or not is_loopback(given.host) else None,
    )
    serve(room)


def _lab(given: argparse.Namespace) -> None:
    from relnb.app.lab import lab

    asked = given.class_size, given.preheat, given.token, given.max_kernels, given.settings
    if given.host != "127.0.0.1" or any(value is not None for value in asked):
        raise relnb.InputError("lab serves this computer only, and takes no options for a class.")
    if given.folder and given.course:
        raise relnb.InputError("lab takes one folder. Leave out --course.")
    folder = _course(given).folder if given.course else Path(given.folder or "relnb-notebooks")
    lab(folder, given.port, not given.no_browser)


def _report(given: argparse.Namespace) -> None:
    study = relnb.open_product(given.study).study if _is_product(given.study) else relnb.open_study(given.study)
    for change in study.changes:
        print(f"Caution: {change}", file=sys.stderr)
    options = {name: getattr(given, name) for name in (*_COVER, "left_out", "settings")}
    if (given.result or 1) > len(study.results):
        raise relnb.InputError(f"--result must be at most {len(study.results)}, the number of results in the file.")
    is_first_alone = given.one_page and not given.result and not study.names and study.results[1:]
    chosen = study.only((given.result or 1) - 1) if given.result or is_first_alone else study
    print(f"Wrote {relnb.save(chosen, given.output, one_page=given.one_page, **options)}")
    for number, label in enumerate(study.labels[1:] if is_first_alone else (), 2):
        print(f"--result {number} gives the statement of “{label}”.")


def _is_product(path: str) -> bool:
    with suppress(OSError, ValueError, LookupError, TypeError, RecursionError):  # Opening it will say what is wrong.
        return bool(json.loads(Path(path).expanduser().read_bytes())["format"] == "relnb product")
    return False


def _answer_key(given: argparse.Namespace) -> None:
    from relnb.app.courses.handouts import answer_key, read_names

    print(f"Wrote {answer_key(read_names(given.names), given.output, given.sets, _course(given))}")


def _handouts(given: argparse.Namespace) -> None:
    from relnb.app.courses.handouts import handouts

    for path in handouts(given.output, _course(given)):
        print(f"Wrote {path}")


def _new_course(given: argparse.Namespace) -> None:
    from relnb.app.courses.copies import new_course

    for name in new_course(Path(given.folder).expanduser()):
        print(f"{name} was there already, and is left as it is.")
    print(f"Started a course in {given.folder}. Its title and its order of lessons are in course.toml there.")


def _check(given: argparse.Namespace) -> None:
    from relnb.app.courses.check import check
    from relnb.app.courses.handouts import read_names

    if given.folder and given.course:
        raise relnb.InputError("check takes one folder. Leave out --course.")
    given.course = given.folder or given.course
    course = _course(given)
    print(f"Checking “{course.title}”, in {course.folder}.", flush=True)
    if count := check(course, read_names(given.names) if given.names else ()):
        raise relnb.InputError(f"The course has {count} fault{'s' if count > 1 else ''}.")
    print("No fault was found.")


def _whole(low: int, high: int) -> Callable[[str], int]:
    def read(text: str) -> int:
        if not (text.isdecimal() and low <= int(text) <= high):
            raise argparse.ArgumentTypeError(f"must be a whole number from {low} to {high}")
        return int(text)

    return read


def _matching(pattern: str, wanted: str) -> Callable[[str], str]:
    def read(text: str) -> str:
        if not re.fullmatch(pattern, text, re.ASCII):
            raise argparse.ArgumentTypeError(f"must be {wanted}")
        return text

    return read


def _add_opening(parser: argparse.ArgumentParser, port: object, no_browser: object) -> None:
    add = parser.add_argument
    add("--port", type=_whole(0, 65535), default=port, metavar="N", help="8866, or the next free")
    add("--no-browser", action="store_true", default=no_browser, help="do not open a browser")


def _add_course(parser: argparse.ArgumentParser, default: object = argparse.SUPPRESS) -> None:
    parser.add_argument("--course", metavar="DIR", default=default, help="your own course, in place of relnb's")


def _add_room(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("serving a class").add_argument
    host = _matching(r"[\w.:%-]+", "an address of this computer, or 0.0.0.0 for all of them")
    about = "where to listen: 0.0.0.0 is every network (default: this computer only)"
    add("--host", type=host, default="127.0.0.1", metavar="ADDRESS", help=about)
    about = "keep N places ready for any page, and allow each trainee two pages"
    add("--class-size", type=_whole(1, 200), metavar="N", help=about)
    about = "0 keeps no place ready; a lesson's number is not needed, as the places serve any page"
    add("--preheat", type=_whole(0, 99), metavar="LESSON", help=about)
    token = _matching(r"([\w-]{8,})?", "at least 8 letters, digits or hyphens")
    about = "require a token even on loopback; give TEXT to choose it"
    add("--token", type=token, nargs="?", const="", metavar="TEXT", help=about)
    about = "the most pages with panels at once (default: twice the class size, or 30)"
    add("--max-kernels", type=_whole(1, 1000), metavar="N", help=about)
    about = "how long a kernel waits for a tab that lost its connection (default: 600)"
    add("--grace", type=_whole(5, 86400), default=600, metavar="SECONDS", help=about)


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="relnb", description="Semiconductor reliability lessons and dashboards.")
    parser.add_argument("--version", action="version", version=f"relnb {relnb.__version__}")
    _add_opening(parser, 8866, False)
    _add_room(parser)
    _add_course(parser, None)
    parser.add_argument("--settings", metavar="FILE", help="a company's settings, with which each new product starts")
    parser.set_defaults(run=_serve)
    jobs = parser.add_subparsers(title="other jobs", metavar="JOB")

    lab = jobs.add_parser("lab", help="open your own copies of the notebooks in JupyterLab")
    lab.add_argument("folder", metavar="DIR", nargs="?", help="a course, or a place for copies (relnb-notebooks)")
    _add_opening(lab, argparse.SUPPRESS, argparse.SUPPRESS)
    lab.set_defaults(run=_lab)

    new = jobs.add_parser("new-course", help="start a course of your own from relnb's lessons")
    new.add_argument("folder", metavar="DIR")
    new.set_defaults(run=_new_course)

    check = jobs.add_parser("check", help="run every page of a course, and name each fault")
    check.add_argument("folder", metavar="DIR", nargs="?", help="the course (default: relnb's own)")
    check.add_argument("--names", metavar="FILE", help="try the exercises for these names too, one on each line")
    check.set_defaults(run=_check)

    report = jobs.add_parser("report", help="write the report of a saved study or product")
    report.add_argument("study", metavar="STUDY")
    kinds = ".pdf, .html, .xlsx, .csv, .png, .svg, .py or .json"
    report.add_argument("-o", "--output", metavar="FILE", required=True, help=kinds)
    report.add_argument("--one-page", action="store_true", help="write a statement, as .pdf or .html")
    report.add_argument("--result", type=_whole(1, 10**6), metavar="N", help="take only this one of the file's results")
    report.add_argument("--settings", metavar="FILE", default=argparse.SUPPRESS, help="for the company's letterhead")
    report.add_argument("--left-out", choices=("printed", "counted"), help="what becomes of rows that were left out")
    for name, label in _COVER.items():
        report.add_argument(f"--{name}", metavar="TEXT", help=f"the report's {label}, in place of the study's")
    report.set_defaults(run=_report)

    key = jobs.add_parser("answer-key", help="write the answers for a list of names")
    key.add_argument("names", metavar="NAMES", help="a text file with one name on each line")
    key.add_argument("-o", "--output", metavar="FILE", default="answer-key.html")
    key.add_argument("--sets", type=int, default=1, help="problems for each exercise (default: 1)")
    key.set_defaults(run=_answer_key)

    sheets = jobs.add_parser("handouts", help="write the lessons and the glossary, to print")
    sheets.add_argument("-o", "--output", metavar="DIR", default="handouts")
    sheets.set_defaults(run=_handouts)
    for job in lab, check, key, sheets:
        _add_course(job)
    return parser


def skip_slow_imports() -> None:
    """Jupyter's jsonschema would spend seconds on the grammar of an optional format that nothing uses."""
    sys.modules.setdefault("rfc3987_syntax", None)  # type: ignore[arg-type]


def main(arguments: Sequence[str] | None = None) -> None:
    # On Windows, redirected output is in a code page that may lack the letters of a file's name.
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    given = _parser().parse_args(arguments)
    skip_slow_imports()
    try:
        given.run(given)
    except relnb.InputError as error:
        sys.exit(f"relnb: {error}")
    except KeyboardInterrupt:
        sys.exit(130)
