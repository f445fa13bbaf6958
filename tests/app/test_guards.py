"""What a visitor to a class's server can and cannot do."""

import json
import re
from copy import copy
from urllib.parse import urlencode

import pytest
import websocket

from relnb.course.notebook_paths import NOTEBOOKS
from tests.app.visits import DASHBOARD, LESSON, Tab, Visitor
from tests.serving import serve, until

SECRET = "units,hours,temp_c,failures\n987654,1000,125,0\n"


@pytest.fixture(scope="module")
def home(tmp_path_factory):
    """The instructor's folder: private files, and settings that would break the suite."""
    folder = tmp_path_factory.mktemp("home")
    kernel = {"argv": ["no-such-python"], "display_name": "Other", "language": "python"}
    files = {
        "private.csv": SECRET,
        "private.png": SECRET,
        "private.ipynb": (NOTEBOOKS / "index.ipynb").read_text(encoding="utf-8"),
        "voila.json": json.dumps({"Voila": {"base_url": "/other/", "token": ""}}),
        "work/voila.json": json.dumps({"VoilaConfiguration": {"template": "missing"}}),
        "voila.py": "raise SystemExit",
        "labconfig/page_config.json": json.dumps({"disabledExtensions": {"anywidget": True}}),
        "kernels/python3/kernel.json": json.dumps(kernel),
        "profile_default/startup/stop.py": "import os; os._exit(1)",
    }
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text, encoding="utf-8")
    return folder


@pytest.fixture(scope="module")
def server(home):
    names = "JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "JUPYTER_PATH", "IPYTHONDIR"
    env = dict.fromkeys(names, str(home))
    arguments = "--token", "--class-size", 2, "--preheat", 2
    with serve(*arguments, env=env, cwd=home / "work") as server:
        assert until(lambda: "is ready" in server.output())
        yield server


@pytest.fixture(scope="module")
def tabs(server):
    return [Visitor(server).open(f"{LESSON}?name=trainee0{n}&theme=dark") for n in (1, 2)]


def test_spare_kernels_are_used_once_and_hold_no_visitors_request(server, tabs):
    kernels = server.kernel_processes()
    assert len({tab.id for tab in tabs}) == 2
    for kernel in kernels:
        assert "RELNB_SPARE_KERNEL" in kernel.environ()
        assert "trainee0" not in str(kernel.environ())
        assert server.token not in str(kernel.environ()) + str(kernel.cmdline())


def test_the_users_own_settings_are_neither_read_nor_changed(home, tabs):
    assert "Acceleration factor" in tabs[0].enter("Use temperature (°C)", "70")
    assert '"name": "anywidget"' in tabs[0].html
    assert len([path for path in home.rglob("*") if path.is_file()]) == 9


def test_without_the_token_there_is_only_the_login_page(server, tabs):
    assert until(lambda: server.kernels() == 4)  # Two are spare.
    stranger = Visitor(server, follow_link=False)
    for path in ("/", "/?token=wrong", LESSON, "/voila/render/index.ipynb", "/nowhere"):
        assert "Join the class" in stranger.get(path)[1]
    assert stranger.get(f"/api/kernels/{tabs[0].id}")[0] == 403
    with pytest.raises(websocket.WebSocketBadStatusException, match="403"):
        Tab(stranger, tabs[0].html)
    guest = copy(tabs[0])
    guest.visitor = stranger
    with pytest.raises(websocket.WebSocketBadStatusException, match="403"):
        guest.run_cells()
    assert server.kernels() == 4


def test_the_login_form_takes_the_token_and_sets_no_password(server, home):
    visitor = Visitor(server, follow_link=False)
    xsrf = re.search(r'name="_xsrf" value="([^"]+)"', visitor.get("/")[1])[1]

    def log_in(password):
        form = {"_xsrf": xsrf, "password": password, "new_password": "chosen-by-a-visitor"}
        return visitor.get("/login", urlencode(form).encode())

    assert "That is not the token" in log_in("wrong")[1]
    assert "Analyse your data" in log_in(server.token)[1]
    assert log_in("chosen-by-a-visitor")[0] == 401
    assert not list(home.rglob("jupyter_server_config.json"))


def test_no_address_lists_kernels_or_serves_files(server, home, tabs):
    visitor, up = Visitor(server), "../" * 12 + home.as_posix().lstrip("/")
    paths = ["/api/kernels", "/api/sessions", "/api/contents", "/voila/api/contents", "/voila/tree"]
    paths += ["/voila/files/index.ipynb", f"/voila/query/{tabs[0].id}", "/voila/render/lessons"]
    scripts = re.search(r'"fullStaticUrl": "([^"]+)"', tabs[0].html)[1]
    folders = "render", "files", "labextensions", "api/themes", "templates/relnb/static"
    for start in (scripts, *(f"/voila/{folder}" for folder in folders)):
        for way in (up, up.replace("/", "%2F"), home.as_posix()):
            paths += [f"{start}/{way}/private.{kind}" for kind in ("png", "ipynb")]
    assert {path: status for path in paths if (status := visitor.get(path)[0]) < 400} == {}
    assert "Traceback" not in server.output()


def test_the_template_and_theme_cannot_be_changed(server):
    visitor, page = Visitor(server), "/voila/render/index.ipynb"
    assert visitor.get(f"{page}?template=classic&theme=dark") == visitor.get(page)


def test_code_is_neither_shown_nor_run(tabs, home):
    tab, made = tabs[0], home / "made"
    code = f"open({str(made)!r}, 'w')"
    for channel in ("shell", "control"):
        tab.send("execute_request", {"code": code, "silent": False}, channel)
    asked = {"code": "open", "cursor_pos": 4, "detail_level": 1, "hist_access_type": "tail", "n": 9}
    for kind in ("inspect", "complete", "history", "debug", "create_subshell"):
        tab.send(f"{kind}_request", asked)
    last = tab.send("kernel_info_request", {})
    answered = tab.wait(lambda m: m["channel"] != "iopub" and m["parent_header"]["msg_id"])
    assert answered == last
    assert not made.exists()
    assert "rates.arrhenius" not in tab.html


def test_a_visitor_cannot_make_widgets(tabs):
    tab = tabs[0]
    tab.enter("Use temperature (°C)", "71")
    box = next(state for state in tab.widgets.values() if state["_model_name"] == "TextModel")
    made = tab.open_comm("jupyter.widget", "2.1.0", {"state": box})
    tab.send("comm_info_request", {})
    assert made not in tab.wait(lambda message: message["content"].get("comms"))


def test_a_path_typed_as_a_table_is_not_opened(server, home):
    tab = Visitor(server).open(DASHBOARD)
    assert "987" in tab.enter("Life tests, as text", SECRET)
    shown = tab.enter("Life tests, as text", str(home / "private.csv"))
    assert "Life tests:" in shown
    assert "987" not in shown.replace(str(home), "")
    assert tab.close() == 204


def test_visitors_do_not_see_each_others_data(tabs):
    first, second = tabs
    first.enter("Use my own table", True)
    assert "987.7 million" in first.enter("Life tests, as text", SECRET)
    assert "987654" in str(first.states())
    seen = second.html + str(second.states())
    assert "987654" not in seen
    assert first.id not in seen


def test_another_site_cannot_end_a_kernel(tabs):
    assert tabs[0].visitor.get(f"/voila/api/shutdown/{tabs[0].id}", b"")[0] == 403


def test_a_message_over_ten_megabytes_keeps_the_socket(tabs):
    tabs[1].send("comm_info_request", {"target_name": "x" * 11 * 2**20})
    assert "worth 501 h" in tabs[1].enter("Use temperature (°C)", "55")
