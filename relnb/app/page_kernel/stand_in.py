"""`stand_in.py DOOR ARGUMENT ...` is what Jupyter starts and watches in place of `python ARGUMENT ...`.

It asks at the door for a copy of the origin, and each of the two ends when the other does. It is run by its path,
so that it loads nothing of relnb.
"""

import os
import select
import socket
import sys


def main(door: str, *arguments: str) -> None:
    server, line = os.getppid(), socket.socket(socket.AF_UNIX, socket.SOCK_SEQPACKET)
    try:
        line.connect(door)
        line.send(os.fsencode("\0".join([os.getcwd(), *arguments[2:]])))
        is_copied = bool(line.recv(1))
    except OSError:
        is_copied = False
    if not is_copied:
        os.execv(sys.executable, [sys.executable, *arguments])
    while os.getppid() == server and not select.select([line], [], [], 1)[0]:
        pass


if __name__ == "__main__":
    main(*sys.argv[1:])
