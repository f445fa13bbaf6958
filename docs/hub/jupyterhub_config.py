"""A hub on which each trainee logs in to the suite, with notebooks of their own."""

import json
import os
import sys
from pathlib import Path

from jupyter_server.auth.security import passwd_check
from jupyterhub.auth import LocalAuthenticator

# Written by passwords.py, in the folder where the hub is started.
HASHES = json.loads(Path("passwords.json").read_text(encoding="utf-8"))


class Passwords(LocalAuthenticator):
    async def authenticate(self, handler, data):
        name = self.normalize_username(data["username"].strip())
        return name if name in HASHES and passwd_check(HASHES[name], data["password"]) else None


c = get_config()  # noqa: F821
c.JupyterHub.bind_url = os.environ.get("RELNB_HUB_URL", "http://127.0.0.1:8000")
c.JupyterHub.authenticator_class = Passwords
c.Authenticator.allowed_users = set(HASHES)
# A system account each, so that no trainee can read another's files or the hub's.
c.LocalAuthenticator.create_system_users = True
c.Spawner.cmd = [sys.executable, "-m", "relnb.app.hosted"]
c.Spawner.default_url = "/voila/render/index.ipynb"
# A class logs in all at once.
c.Spawner.http_timeout = c.Spawner.start_timeout = 300
