"""A visitor without a browser: the same requests and messages, at a fraction of the cost.

It uses the older wire format, so every test also shows that this does not hang the server.
"""

import json
import re
import time
import uuid
from http.cookiejar import CookieJar
from urllib.error import HTTPError
from urllib.request import HTTPCookieProcessor, ProxyHandler, Request, build_opener

import websocket

LESSON = "/voila/render/lessons/02-poisson-confidence.ipynb"
DASHBOARD = "/voila/render/dashboards/failure-rate.ipynb"
PATIENCE = 60  # seconds; the benchmark allows more


class Visitor:
    """Keeps cookies, as a browser does."""

    def __init__(self, server, follow_link=True):
        self.url, self.cookies = server.url, CookieJar()
        self._opener = build_opener(ProxyHandler({}), HTTPCookieProcessor(self.cookies))
        if follow_link:
            self.get(server.link.removeprefix(server.url))

    def get(self, path, data=None, method=None, **headers):
        """The status and text, after any redirects."""
        request = Request(self.url + path, data, headers, method=method)
        try:
            reply = self._opener.open(request, timeout=PATIENCE)
        except HTTPError as error:
            reply = error
        with reply:
            return reply.status, reply.read().decode(errors="replace")

    def cookie_header(self):
        return "; ".join(f"{cookie.name}={cookie.value}" for cookie in self.cookies)

    def open(self, path):
        status, html = self.get(path)
        assert status == 200, f"{path} gave {status}"
        return Tab(self, html)


class Tab:
    """A page that is connected to its kernel, and whose first panel is live."""

    def __init__(self, visitor, html):
        self.visitor, self.html = visitor, html
        self.id = re.search(r'"kernelId": "([\w-]+)"', html)[1]
        self.connect()
        self.widgets, self.unbuilt = {}, []
        if '"progressiveRendering": true' in html:
            self.run_cells()
            self.scroll()
            while self.unbuilt and not any(state.get("content", {}).get("pictures") for state in self.widgets.values()):
                self.scroll()  # A lesson opens with questions.
        else:  # Release 394fedc, which the benchmark also visits, has made every widget by now.
            self.widgets = self.states()

    def states(self):
        control = self.open_comm("jupyter.widget.control", "1.0.0", {})
        self.send("comm_msg", {"comm_id": control, "data": {"method": "request_states"}})
        states = self.wait(lambda m: m["content"].get("data", {}).get("states"))
        return {key: model["state"] for key, model in states.items()}

    def run_cells(self):
        cells = self.open_socket(f"/voila/execution/{self.id}")
        cells.send(json.dumps({"action": "execute", "payload": {"kernel_id": self.id}}))
        while not (done := json.loads(cells.recv())["payload"]) or done["cell_index"] + 1 < done["total_cell"]:
            pass
        cells.close()
        self.settle(self.send("kernel_info_request", {}))
        self.unbuilt = [key for key, state in self.widgets.items() if "in_use" in state]

    def scroll(self):
        """To the next panel."""
        for message in {"kind": "restore", "values": [None]}, {"kind": "build"}:
            data = {"method": "custom", "content": message}
            sent = self.send("comm_msg", {"comm_id": self.unbuilt[0], "data": data})
        self.settle(sent)
        del self.unbuilt[0]

    def settle(self, sent):
        """Wait until the kernel has dealt with that message. Gives the states that changed."""
        changed = []

        def done(message):
            content = message["content"]
            changed.append(content.get("data", {}).get("state", {}))
            if message["header"]["msg_type"] in ("comm_open", "comm_msg"):
                self.widgets.setdefault(content["comm_id"], {}).update(changed[-1])
            ours = message["parent_header"].get("msg_id") == sent
            return ours and content.get("execution_state") == "idle"

        self.wait(done)
        return changed

    def connect(self):
        self.socket = self.open_socket(f"/api/kernels/{self.id}/channels?session_id={uuid.uuid4()}")

    def open_socket(self, path):
        return websocket.create_connection(
            f"ws{self.visitor.url[4:]}{path}",
            PATIENCE,
            cookie=self.visitor.cookie_header(),
            http_no_proxy=["*"],
            skip_utf8_validation=True,
        )

    def send(self, kind, content, channel="shell", **metadata):
        header = {"msg_id": uuid.uuid4().hex, "msg_type": kind, "session": "", "version": "5.3"}
        message = {"header": header, "parent_header": {}, "metadata": metadata, "content": content}
        self.socket.send(json.dumps(message | {"channel": channel}))
        return header["msg_id"]

    def open_comm(self, target, version, data):
        content = {"comm_id": uuid.uuid4().hex, "target_name": target, "data": data}
        self.send("comm_open", content, version=version)
        return content["comm_id"]

    def wait(self, wanted):
        end = time.monotonic() + PATIENCE
        while time.monotonic() < end:
            kind, raw = self.socket.recv_data(control_frame=True)
            if kind == websocket.ABNF.OPCODE_BINARY:  # A count, offsets, the JSON, its buffers.
                raw = raw[int.from_bytes(raw[4:8]) : int.from_bytes(raw[8:12])]
            if kind != websocket.ABNF.OPCODE_PING and (found := wanted(json.loads(raw))):
                return found
        raise TimeoutError("the kernel did not answer")

    def enter(self, label, value):
        """Type into the first input of this label. Gives the text of the panels that changed."""
        while not (keys := [key for key, state in self.widgets.items() if state.get("description") == label]):
            self.scroll()
        data = {"method": "update", "state": {"value": value}, "buffer_paths": []}
        changed = self.settle(self.send("comm_msg", {"comm_id": keys[0], "data": data}))
        shown = [state.get("content", {}) for state in changed]
        html = " ".join(part.get("above", "") + part.get("below", "") for part in shown)
        return " ".join(re.sub("<[^>]*>", "", html).split())

    def close(self):
        """As the page's script does it."""
        xsrf = uuid.uuid4().hex
        cookie = f"{self.visitor.cookie_header()}; _xsrf={xsrf}"
        self.socket.close()
        path = f"/voila/api/shutdown/{self.id}"
        return self.visitor.get(path, f"_xsrf={xsrf}".encode(), Cookie=cookie)[0]
