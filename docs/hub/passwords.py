"""Give each new name a password: python passwords.py trainee01 trainee02 ...

The passwords are printed once. Only their hashes are kept, in passwords.json.
"""

import json
import re
import secrets
import sys
from pathlib import Path

from jupyter_server.auth.security import passwd


def main(names):
    if not names or not all(re.fullmatch(r"[a-z][a-z0-9_-]{0,30}", name) for name in names):
        sys.exit("Give names of small letters and digits, such as trainee01 trainee02.")
    path = Path("passwords.json")
    path.touch(mode=0o600)
    hashes = json.loads(path.read_text(encoding="utf-8") or "{}")
    for name in names:
        if name not in hashes:
            password = secrets.token_hex(6)
            hashes[name] = passwd(password)
            print(name, password)
    path.write_text(json.dumps(hashes, indent=2), encoding="utf-8")


if __name__ == "__main__":
    main(sys.argv[1:])
