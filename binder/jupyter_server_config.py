"""Gives Binder's Jupyter server the suite's template and settings."""

from traitlets.config import Config

from relnb.app.environment import use_own_files
from relnb.app.hosted import HOSTED

use_own_files()
c = get_config()  # noqa: F821
c.merge(Config(HOSTED))
c.LabApp.default_url = "/lab/tree/notebooks/index.ipynb"
