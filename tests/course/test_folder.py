"""A course's file, a new course, and the check of one."""

import re

import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_output

from relnb import InputError
from relnb.app.command import main
from relnb.app.courses.copies import files_of
from relnb.app.courses.links import Links
from relnb.app.courses.notebooks import cells_of, html_of, is_prose, ours
from relnb.app.courses.running import Wanted, run_page
from relnb.app.lab import copy_notebooks
from relnb.course.folder import read_course
from relnb.panels import basics, product
from relnb.widgets.kept.keeper import Keeper
from relnb.widgets.kept.panels import KeptPanels
from tests.own_course import exercise, list_pages, small_course, write_notebook, write_picture

SOUND = 'title = "T"\nid = "t"\nlessons = ["a.ipynb"]\n'


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ('"a.ipynb"', '"a.ipynb" "b.ipynb"', "line 3.*missing comma"),
        ("title", "titel", "unknown key “titel”"),
        ('id = "t"', "", "has no id"),
        ('"t"', '"a b"', "letters, digits or hyphens"),
        ('"T"', "5", "text in quotation marks as its title"),
        ('"a.ipynb"', "", "has no lessons"),
        ("a.ipynb", "../a.ipynb", "inside the course's folder"),
        ("a.ipynb", "/a.ipynb", "inside the course's folder"),
        ("a.ipynb", ".ipynb_checkpoints/a.ipynb", "not hidden"),
        ("a.ipynb", "a.csv", "must be a notebook"),
        ('"a.ipynb"', '"a.ipynb", "./a.ipynb"', "“a.ipynb” is there twice"),
        ('"a.ipynb"', '"a.ipynb", "old/a.ipynb"', "a file name of its own"),
        ('"a.ipynb"', '{file = "a.ipynb", minutes = "ten"}', "“a.ipynb” must have a whole number as its minutes"),
        ('"T"', '"Zo\xeb"', "not UTF-8"),
    ],
)
def test_a_fault_of_the_course_file_is_named(tmp_path, old, new, words):
    (tmp_path / "course.toml").write_text(SOUND.replace(old, new), encoding="latin-1")
    with pytest.raises(InputError, match=f"course.toml.*{words}"):
        read_course(tmp_path)


@pytest.mark.parametrize("line", ["--course DIR", "--course DIR JOB", "JOB --course DIR"])
@pytest.mark.parametrize("job", ["handouts", "answer-key NAMES", "check", "lab"])
def test_each_job_takes_the_course_before_or_after_its_name(tmp_path, line, job):
    (tmp_path / "names.txt").write_text("Ann")
    paths = {"DIR": str(tmp_path), "NAMES": str(tmp_path / "names.txt")}
    with pytest.raises(SystemExit, match="is not a course"):
        main([paths.get(word, word) for word in line.replace("JOB", job).split()])


def test_a_server_does_not_start_with_a_lesson_or_settings_that_it_cannot_read(tmp_path):
    folder = small_course(tmp_path / "course", {"a.ipynb": ["# A"]}, settings="gone.toml")
    with pytest.raises(SystemExit, match=r"gone\.toml could not be read"):
        main(["--course", str(folder)])
    (folder / "a.ipynb").rename(tmp_path / "a.ipynb")
    (folder / "a.ipynb").symlink_to(tmp_path / "a.ipynb")
    with pytest.raises(SystemExit, match="no such notebook inside its folder"):
        main(["--course", str(folder)])


def test_a_new_course_overwrites_nothing_and_has_an_id_of_its_own(tmp_path, capsys):
    first, second = tmp_path / 'Zoë\'s "first"', tmp_path / "second"
    write_notebook(first / "glossary.ipynb", "# Mine")
    (first / "recipes.ipynb").symlink_to(tmp_path / "nowhere")
    before = contents(first)
    for folder in first, second:
        main(["new-course", str(folder)])
    assert "glossary.ipynb was there already" in capsys.readouterr().out
    assert before.items() < (after := contents(first)).items()
    assert not (tmp_path / "nowhere").exists()
    made = read_course(first)
    assert (made.title, made.pages) == (first.name, ours().pages)
    assert len({made.id, read_course(second).id, ours().id}) == 3
    with pytest.raises(SystemExit, match="is a course already"):
        main(["new-course", str(first)])
    assert contents(first) == after


def test_lab_brings_back_no_lesson_that_a_course_has_dropped(tmp_path):
    before = contents(small_course(tmp_path, {"a.ipynb": ["# A"]}))
    assert copy_notebooks(tmp_path) == 0
    assert contents(tmp_path) == before


def test_a_trainee_on_a_hub_gets_no_draft_key_or_names(tmp_path):
    folder = small_course(tmp_path / "course", {"a.ipynb": ["# A"]})
    for name in "lots.csv", "draft.ipynb", "names.txt", "answer-key.html", ".old.csv", "../outside.csv":
        (folder / name).write_text("text")
    (folder / "link.csv").symlink_to(tmp_path / "outside.csv")
    assert set(files_of(read_course(folder))) == {"course.toml", "index.ipynb", "a.ipynb", "lots.csv"}


def test_a_product_starts_with_the_settings_of_the_course_that_its_notebook_is_in(tmp_path, monkeypatch):
    small_course(tmp_path, {"lessons/a.ipynb": ["# A"]}, settings="acme.toml")
    (tmp_path / "acme.toml").write_text('name = "Acme"')
    (tmp_path / "other.toml").write_text('name = "Other"')
    monkeypatch.chdir(tmp_path / "lessons")
    for given, name in ("", "Acme"), (str(tmp_path / "other.toml"), "Other"):
        monkeypatch.setenv("RELNB_SETTINGS", given)
        assert product.page().product.settings.name == name


@pytest.mark.parametrize(("given", "key"), [("small", "small"), ("relnb", "")])
def test_in_jupyterlab_a_panel_keeps_its_work_under_its_course(tmp_path, monkeypatch, given, key):
    monkeypatch.chdir(small_course(tmp_path, {"lessons/a.ipynb": ["# A"]}, id=given) / "lessons")
    panel = basics.fleet()
    assert Keeper(KeptPanels(panel, [panel]), "fleet").course == key


def test_links_follow_the_order_and_say_what_is_left_out(tmp_path):
    text = "# A\n[Lesson 7](b.ipynb), [2,000 h](b.ipynb), [lesson 5](05-accelerated-life.ipynb), `[x](gone.ipynb)`"
    course = read_course(small_course(tmp_path, {"lessons/a.ipynb": [text], "lessons/b.ipynb": ["# B"]}))
    links = Links(course, "lessons/a.ipynb", cells_of(course, "lessons/a.ipynb")[0], html_of(text))
    assert re.findall(r'href="(\S*ipynb)">(.*?)<', links.html) == [("b.ipynb", "Lesson 2"), ("b.ipynb", "2,000 h")]
    assert "lesson “Accelerated life” (not in this course)" in links.html
    assert (links.dead, links.left_out) == ([], {"lessons/05-accelerated-life.ipynb"})


def test_our_course_lists_every_notebook_and_its_bare_landing_page_agrees():
    course = ours()
    found = (path.relative_to(course.folder).as_posix() for path in course.folder.rglob("*.ipynb"))
    assert sorted(course.pages) == sorted(page for page in found if "checkpoints" not in page)
    table = next(cell.source for cell in cells_of(course, "index.ipynb") if cell.id == "lessons")
    rows = (
        f"| [{n}. {it.title}]({it.file}) | {it.question} | {it.minutes} |" for n, it in enumerate(course.lessons, 1)
    )
    assert "\n".join(rows) in table


@pytest.mark.parametrize("page", [lesson.file for lesson in ours().lessons])
def test_our_lessons_fix_no_order_in_their_own_words(page):
    """A link's number follows the course file. Any other would mislead after a reorder."""
    for cell in cells_of(ours(), page):
        words = re.sub(r"\[[^]]*\]\([^)]*\)", "", cell.source)
        assert not re.search(r"\[(Next|Previous) lesson|\*\*Next:|Lesson \d of \d|finished the course", cell.source)
        others = set(re.findall(r"\b[Ll]essons?\s(\d)", words)) - {str(ours().number(page))}
        assert not (others and (is_prose(cell) or re.search(r"(Recall|Predict)\(", words))), (
            f"{cell.id}: make it a link"
        )


TABLE = "import relnb\nfrom relnb.panels import rates\nrates.failure_rate().start(tests=relnb.read_life_tests({!r}))"
PLAIN = {"metadata": {"tags": ["in-python"]}}
FAULTS = [
    ("## Sums", None),
    ("1 / 0", "It stopped with an error: division by zero"),
    ("print(", "Python cannot read line 1"),
    ("raise SystemExit", "It stopped with an error"),
    (new_code_cell("shown = 2\nprint(shown)", outputs=[new_output("stream", text="3")], **PLAIN), "is not what"),
    (new_code_cell("print(shown + 1)", outputs=[new_output("stream", text="3")], **PLAIN), None),
    ("shown", "It uses the name “shown”, which no cell above it has made"),
    (TABLE.format("gone.csv"), "The file 'gone.csv' does not exist"),
    (TABLE.format("lots.csv"), None),
    (TABLE.format("lots.csv") + ".set(use_c=-300)", "The panel .* has no answer. Use temperature"),
    ("## Sums\n![a](gone.png)", "The picture “gone.png” is missing"),
    ("## Sums\n<img alt='a > b' src='attachment:gone.png'>", "no longer attached"),
    (new_markdown_cell("![a](attachment:a.png)", attachments={"a.png": {"image/png": "AAAA"}}), None),
    ("## Sums\n![a](<an oven.jpg>) ![b](data:image/png;base64,AAAA) [c](https://example.org) [d](#Sums)", None),
    ("## Sums\n![a](outside.png)", "The picture “outside.png” is missing"),
    ("## Sums\n[a][1]\n\n[1]: gone.ipynb", "The link to “gone.ipynb” is dead"),
    ("## Sums\n[a](lots.csv)", "a trainee can open only pages and pictures"),
    ("## Sums\n[a](last.ipynb#No-such-step)", "has no such heading"),
    (exercise("Rare", "return Problem(text='?', answer=1 / dice.randrange(30))"), "“Rare” fails for the name “Trainee"),
    (exercise("Loose", "import random; return Problem(text='?', answer=random.random())"), "from its dice"),
    (exercise("Set", "return Problem(text=dice.choice([*{*'abcdefghijklmnop'}]), answer=1)"), "from its dice"),
    (exercise("Lost") + "\nExercise('Shown', make)", "only its last question"),
    (exercise("Twice"), None),
]


def test_the_check_names_each_fault_by_lesson_and_cell_and_goes_on(tmp_path, capsys):
    lessons = {"faults": [cell for cell, _ in FAULTS], "ends": ["import os; os._exit(1)"], "damaged": []}
    lessons["last"] = ["# Last\n[lesson 1](01-basics.ipynb)", exercise("Twice")]
    folder = small_course(tmp_path / "course", {f"lessons/{name}.ipynb": cells for name, cells in lessons.items()})
    (folder / "lessons/damaged.ipynb").write_text("[]")
    (folder / "lessons/lots.csv").write_text("units,hours,temp_c,failures\n77,1000,125,0")
    write_picture(folder / "lessons/an oven.jpg")
    write_picture(tmp_path / "outside.png")
    (folder / "lessons/outside.png").symlink_to(tmp_path / "outside.png")
    first = "Lesson 1 (lessons/faults.ipynb), cell {}, under “Sums”: "
    expected = [re.escape(first.format(at)) + f".*{said}" for at, (_, said) in enumerate(FAULTS, 1) if said]
    expected += [r"Lesson 2 .*cell 1: .*ended Python", "lessons/damaged.ipynb cannot be read as a notebook"]
    expected += [rf"Lesson 4 .*cell 2.*“Twice” is taken, in lessons/faults.ipynb, cell {len(FAULTS)}"]
    with pytest.raises(SystemExit, match=f"has {len(expected)} faults"):
        main(["check", str(folder)])
    said = capsys.readouterr().out
    assert [fault for fault in expected if not re.search(f"(?m)^{fault}", said)] == [], said
    assert "leaves out “Basics”" in said
    assert "Traceback" not in said


def test_a_copy_of_our_course_under_another_title_is_told_to_take_its_own_id(tmp_path, capsys):
    list_pages(small_course(tmp_path, {"a.ipynb": ["# A"]}), ["a.ipynb"], id="relnb")
    with pytest.raises(SystemExit, match="1 fault"):
        main(["check", str(tmp_path)])
    assert "would mix the work" in capsys.readouterr().out


def test_a_cell_that_never_ends_is_stopped(tmp_path):
    course = read_course(small_course(tmp_path, {"a.ipynb": ["# A", "import time; time.sleep(1e6)", "1 / 0"]}))
    ((at, ran),) = run_page(course, "a.ipynb", Wanted(patience=1)).items()
    assert at == 1
    assert "It ran for over" in ran.faults[0]
