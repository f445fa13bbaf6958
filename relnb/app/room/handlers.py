"""The room's addresses: one where trainees' pages report, and the instructor's page with its counts."""

import json
import re
import secrets
from importlib.resources import files
from typing import Any

from jupyter_server.base.handlers import APIHandler
from tornado.web import HTTPError, RequestHandler, authenticated

from relnb.app.room.counts import Counts
from relnb.app.room.questions import Reader
from relnb.app.room.tally import Browser, Tally, read_report
from relnb.course.folder import Course

MOST_BYTES = 2**15
_FILES = {"": ("page.html", "html"), "page.css": ("page.css", "css"), "page.js": ("page.js", "javascript")}


def _read(name: str) -> str:
    return files("relnb.app.room").joinpath(name).read_text(encoding="utf-8")


class RoomView:
    """The key is new at each start. It cannot come from the token, which every trainee has."""

    def __init__(self, course: Course) -> None:
        self.key, self.tally, self.reader = secrets.token_urlsafe(16), Tally(), Reader(course)
        self.script = f"<script>{_read('report.js')}</script>"

    def link(self, class_link: str) -> str:
        return f"{class_link.partition('?')[0]}room/?key={self.key}"

    def routes(self) -> list[Any]:
        handlers = {"/room-report": Report, "/room/counts": Figures, r"/room/(|page\.css|page\.js)": Projector}
        return [(path, handler, {"view": self}) for path, handler in handlers.items()]


class Report(APIHandler):
    def initialize(self, view: RoomView) -> None:
        self.tally = view.tally

    def check_xsrf_cookie(self) -> None:
        """The browser's code serves for this: its cookie does not go with another site's request."""

    @authenticated
    def post(self) -> None:
        browser = self._browser()
        if len(self.request.body) > MOST_BYTES:
            raise HTTPError(413)
        try:
            browser.add(read_report(json.loads(self.request.body)))
        except (ValueError, RecursionError):
            raise HTTPError(400) from None
        self.set_status(204)

    @authenticated
    def delete(self) -> None:
        self._browser().facts.clear()
        self.set_status(204)

    def _browser(self) -> Browser:
        if not re.fullmatch("[0-9a-f]{32}", code := self.get_cookie("relnb-browser") or ""):
            raise HTTPError(400)
        if not (browser := self.tally.browser(code)) or not browser.may_report():
            raise HTTPError(429)
        return browser


class _Instructors(RequestHandler):
    """Not one of Jupyter's handlers, so the trainees' token means nothing here."""

    def initialize(self, view: RoomView) -> None:
        self.view = view

    def set_default_headers(self) -> None:
        self.set_header("Cache-Control", "no-store")
        self.set_header("Content-Security-Policy", "default-src 'self'; img-src data:; frame-ancestors 'none'")

    def prepare(self) -> None:
        # A browser shares its cookies among a computer's ports.
        cookie = "relnb-room-" + re.sub(r"\W", "-", self.request.host, flags=re.ASCII)
        key = self.get_query_argument("key", "") or self.get_cookie(cookie) or ""
        if not secrets.compare_digest(key.encode(), self.view.key.encode()):
            self.clear_header("Content-Security-Policy")  # The refusal has its style inside it.
            self.set_status(403)
            self.finish(self.settings["jinja2_env"].from_string(_read("refusal.html")).render())
        elif self.request.query:  # The address bar will be on the projector, so the key must leave it.
            self.set_cookie(cookie, key, path="/room/", httponly=True, samesite="Lax")
            self.redirect(self.request.path)


class Projector(_Instructors):
    def get(self, path: str) -> None:
        name, kind = _FILES[path]
        self.set_header("Content-Type", f"text/{kind}; charset=utf-8")
        self.write(_read(name))


class Figures(_Instructors):
    def get(self) -> None:
        tally, reader = self.view.tally, self.view.reader
        counts = Counts(tally, reader)
        room = {"present": len(tally.browsers), "isFull": tally.is_full, "isReading": reader.is_reading}
        self.write(room | {"lessons": counts.lessons(), "latest": counts.latest(), "slipping": counts.slipping()})
