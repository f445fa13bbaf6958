"""A document as HTML: one file, which needs nothing else and prints cleanly."""

import base64
import functools
from typing import Any

from markupsafe import Markup

import relnb
from relnb.core import markup
from relnb.core.result import Table
from relnb.plots.chart import Chart
from relnb.reports.documents.blocks import Document
from relnb.reports.documents.dossier import dossier
from relnb.reports.study import Study

_UNBROKEN_ROWS = 15  # A longer table goes on over the page, under its headings again.


def report(study: Study) -> bytes:
    return as_html(dossier(study))


def as_html(document: Document) -> bytes:
    return render("documents/document.html", document=document, company=document.company, footer=document.footer)


def render(template: str, **values: Any) -> bytes:
    """A printable page. Text is escaped unless it comes through one of the filters."""
    page: str = _pages().get_template(template).render(version=relnb.__version__, **values)
    return page.encode(errors="replace")


@functools.cache
def _pages() -> Any:
    import jinja2  # Not at the top: every page's kernel would hold it.

    pages = jinja2.Environment(
        loader=jinja2.PackageLoader("relnb.reports", "."), autoescape=True, undefined=jinja2.StrictUndefined
    )
    pages.filters |= {
        "table": table_html,
        "plot": plot_html,
        "sentence": lambda text: Markup(markup.sentence(text)),
        "anchor": lambda heading: "section-" + "-".join(heading.partition(".")[0].lower().split()),
        "css_text": lambda text: Markup("".join(f"\\{ord(letter):06x}" for letter in text)),
    }
    return pages


def table_html(table: Table) -> Markup:
    look = "long" if len(table.rows) > _UNBROKEN_ROWS else ""
    return Markup(f'<div class="{look}">{markup.table(table, len(table.rows))}</div>')


def plot_html(chart: Chart) -> Markup:
    from relnb.plots.canvas import image

    source = "data:image/svg+xml;base64," + base64.b64encode(image("svg", chart)).decode()
    shown = '<figure><img src="{0}" alt="{1}"><figcaption>{1}</figcaption></figure>'
    return Markup(shown).format(source, chart.about)
