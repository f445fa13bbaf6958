"""Results as files: a report, a workbook, plots, tables, Python and a saved study."""

from relnb.reports.files import FORMATS, export, open_study, save
from relnb.reports.study import Study, read_study

__all__ = ["FORMATS", "Study", "export", "open_study", "read_study", "save"]
