"""Every kind of file that a study can become, by its extension."""

import datetime
import os
import shutil
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple, Protocol, cast

from relnb.core.checks import InputError, check_path, choose, read_file
from relnb.core.named_results import Results
from relnb.reports.cover import as_text
from relnb.reports.csv_tables import tables_csv
from relnb.reports.documents.blocks import Document
from relnb.reports.documents.dossier import dossier
from relnb.reports.documents.statement import statement
from relnb.reports.html_report import as_html, report
from relnb.reports.inputs import file_name
from relnb.reports.python_script import python_code
from relnb.reports.settings import Settings, settings_of
from relnb.reports.study import Study, read_study, study_json
from relnb.reports.workbooks.workbook import workbook


class HasStudy(Protocol):
    """A product or a dashboard."""

    @property
    def study(self) -> Study: ...


class Format(NamedTuple):
    label: str
    build: Callable[[Study], bytes]


def _plots(kind: str, study: Study) -> bytes:
    from relnb.plots.canvas import image

    if not (drawn := [(at, chart) for at, result in enumerate(study.results) for chart in study.draw(result)]):
        raise InputError("This result has no plot.")
    titles = [study.labels[at] for at, _ in drawn] if study.needs_labels else []
    return image(kind, *(chart for _, chart in drawn), titles=titles, editable=True)


def _as_pdf(document: Document) -> bytes:
    from relnb.reports.documents.pdf import as_pdf

    return as_pdf(document)


FORMATS = {
    "html": Format("Report", report),
    "pdf": Format("Full document (PDF)", lambda study: _as_pdf(dossier(study))),
    "xlsx": Format("Workbook", workbook),
    "json": Format("Save study", study_json),
    "py": Format("Python", python_code),
    "csv": Format("Tables (CSV)", tables_csv),
    "png": Format("Plot (PNG)", lambda study: _plots("png", study)),
    "svg": Format("Plot (SVG)", lambda study: _plots("svg", study)),
}


def export(study: Study, kind: str, *, one_page: bool = False) -> tuple[str, bytes]:
    """A safe file name, and the file. Nothing is written."""
    if one_page:
        build = choose("The extension of a one-page statement", kind, {"pdf": _as_pdf, "html": as_html})
        return file_name(f"statement {study.cover.part} {study.title}", kind), build(statement(study))
    return file_name(study.title, kind), choose("The file's extension", kind, FORMATS).build(study)


def save(
    results: Results | Study | HasStudy,
    path: str | os.PathLike[str],
    *,
    title: str = "",
    part: str | None = None,
    customer: str | None = None,
    author: str | None = None,
    date: str | datetime.date | None = None,
    notes: str | None = None,
    document: str | None = None,
    revision: str | int | None = None,
    approver: str | None = None,
    left_out: str | None = None,
    one_page: bool = False,
    settings: Settings | str | os.PathLike[str] | None = None,
) -> Path:
    """Write results to `path`. Its extension, one of `FORMATS`, says as what. The keywords head a report.

    `results` is one result, a list of them, a mapping of names to results, or a product. The extensions are .pdf,
    .html, .xlsx, .json, .py, .csv, .png and .svg. With names, a report, a workbook and a CSV file open on the
    `summary`, and the workbook's sheets carry the names.

    With `one_page`, a .pdf or .html file is a statement: one page for each result, or for a product's summary.
    `document` is its number. Rows that were `left_out` are "printed" or only "counted".
    `settings` give the company's letterhead.
    """
    if hasattr(type(results), "study"):
        whole = cast(HasStudy, results).study
        results = whole.only(0) if one_page else whole
    study = results if isinstance(results, Study) else Study.of(cast(Results, results))
    target = check_path(path)
    title = as_text("title", title) if title is not None else ""
    cover = study.cover.filled_in(part=part, customer=customer, author=author, date=date, notes=notes)
    cover = cover.filled_in(document=document, revision=revision, approver=approver, left_out=left_out)
    company = study.settings if settings is None else read_settings(settings)
    study = replace(study, title=title or study.title, cover=cover, settings=company)
    return write_file(target, export(study, target.suffix.lower()[1:], one_page=one_page)[1])


def write_file(target: Path, data: bytes) -> Path:
    """A failed write must not destroy the file that was there. A link stays a link, and a private file private."""
    real = Path(os.path.realpath(target := check_path(target)))
    draft = real.with_name(f".{real.name}.{os.getpid()}.part")
    try:
        draft.touch(0o600 if real.exists() else 0o666)
        draft.write_bytes(data)
        if real.exists():
            shutil.copymode(real, draft)
        draft.replace(real)
    except OSError as error:
        with suppress(OSError):
            draft.unlink()
        raise InputError(f"{target} could not be written: {error.strerror}.") from None
    return target


def open_study(path: str | os.PathLike[str]) -> Study:
    """Read a saved study, and compute its results again."""
    return read_study(read_file(path))


def read_settings(path: Settings | str | os.PathLike[str]) -> Settings:
    """Read a company's TOML file. `save` and `Product` take the result, and its `run` gives a method its values."""
    return path if isinstance(path, Settings) else settings_of(read_file(path), check_path(path).parent)
