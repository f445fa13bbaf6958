"""A trainee's server under JupyterHub: `python -m relnb.app.hosted [--course DIR]`, as that trainee."""

import argparse
import os
import sys
from pathlib import Path

from relnb.app.courses.copies import add_files, files_of
from relnb.app.environment import SETTINGS, TORNADO, Settings, flags, use_own_files
from relnb.core.checks import InputError
from relnb.course.folder import read_course
from relnb.course.notebook_paths import NOTEBOOKS

# Only kernels with no tab are culled, and one that JupyterLab left computing is spared.
HOSTED: Settings = SETTINGS | {
    "ServerApp": {"tornado_settings": TORNADO, "kernel_manager_class": "relnb.app.tidy_kernels.TidyKernels"},
    "MappingKernelManager": {"cull_idle_timeout": 600, "cull_interval": 60},
}


def main() -> None:
    parser = argparse.ArgumentParser(add_help=False, allow_abbrev=False)
    parser.add_argument("--course", default=NOTEBOOKS)
    given, for_jupyter = parser.parse_known_args()
    try:
        course = read_course(given.course)
        folder = Path.home() / f"relnb-{course.browser_key or 'notebooks'}"
        folder.mkdir(mode=0o700, exist_ok=True)
        add_files(files_of(course), folder)
        use_own_files()
    except InputError as error:
        sys.exit(f"relnb: {error}")
    os.chdir(folder)
    options = [*flags(HOSTED), f"--ServerApp.root_dir={folder}", *for_jupyter]
    os.execv(sys.executable, [sys.executable, "-m", "jupyterhub.singleuser", *options])


if __name__ == "__main__":
    main()
