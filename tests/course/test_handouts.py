import html
import re

import pandas as pd
import pytest

from relnb.app.command import main
from relnb.course.exercises import LESSONS
from tests.course.forked_pages import fork_pages
from tests.every_panel import panels_to_read
from tests.own_course import exercise, small_course, write_picture


def test_the_answer_key_has_each_name_s_own_problems(tmp_path):
    names, key = tmp_path / "names.txt", tmp_path / "key.html"
    names.write_text("trainee01\n\n<b>Zoë</b>\n", encoding="utf-16")
    folder = small_course(tmp_path / "course", {"a.ipynb": ["from relnb.panels import Exercises\nExercises(2)"]})
    main(["answer-key", str(names), "-o", str(key), "--sets", "2", "--course", str(folder)])
    page = key.read_text(encoding="utf-8")
    assert "<b>Zoë" not in page
    for name, sheet in zip(["trainee01", "<b>Zoë</b>"], page.split("<section")[1:], strict=True):
        problems = [e.problem(name, n) for e in LESSONS[2] for n in (1, 2)]
        assert all(p.text in html.unescape(sheet) and p.stated in html.unescape(sheet) for p in problems)


@pytest.mark.parametrize(
    ("content", "words"), [(b"\n", "no names"), (b"Zo\xeb", "not UTF-8"), (None, "could not be read")]
)
def test_a_bad_list_of_names_is_refused(tmp_path, content, words):
    if content:
        (tmp_path / "names.txt").write_bytes(content)
    with pytest.raises(SystemExit, match=words):
        main(["answer-key", str(tmp_path / "names.txt"), "-o", str(tmp_path / "key.html")])


def test_handouts_stand_alone_with_formulas_plots_and_unanswered_exercises(tmp_path, monkeypatch):
    """The other tests here start each page's process as users do."""
    fork_pages(monkeypatch)
    main(["handouts", "-o", str(tmp_path / "paper")])
    pages = {path.stem: path.read_text(encoding="utf-8") for path in (tmp_path / "paper").iterdir()}
    assert len(pages) == 9
    for page in pages.values():
        assert 'class="formula"' in page
        assert not any(mark in page for mark in ("$$", "<script", 'src="http', "href="))
    lesson, problem = (html.unescape(pages["02-poisson-confidence"]), LESSONS[2][0].problem("handout"))
    assert lesson.count("<figure>") == len(panels_to_read("02-poisson-confidence"))
    assert "279,360" in lesson
    assert problem.text in lesson
    assert problem.stated not in lesson


OWN = [
    "# A <b>bold</b> lesson\n\n$$x = \\frac{1}{2}\n+ y$$ and $\\unknown$ ![A](a.svg) ![B](b.jpg)",
    "from relnb.panels import Predict\nPredict('Guess', 'Up or <down>?', ['Up', 'Down'], answer='Up', why='Heat.')",
    "import relnb\nfrom relnb.panels import rates\nlots = relnb.read_life_tests('lots.xlsx')\n"
    "rates.failure_rate().start(tests=lots, use_c=125).teach('use_c')",
    "## More (optional)",
    exercise("Read it", "return Problem(text='Read the plot.', answer=4321, plot=relnb.failure_rate(lots))"),
    "import matplotlib.pyplot as plt\nplt.plot([1, 2])\nprint('Printed', 6 * 7)",
]


def test_a_lesson_that_was_never_run_prints_truthfully_and_a_bad_one_stops_no_other(tmp_path):
    lessons = {"bad.ipynb": ["# Bad", "1 / 0"], "own/a.ipynb": OWN}
    folder = small_course(tmp_path / "course", lessons, title="R&D <one>", settings="acme.toml")
    (folder / "acme.toml").write_text('name = "Acme"')
    (folder / "own/a.svg").write_text('<svg xmlns="http://www.w3.org/2000/svg"/>')
    write_picture(folder / "own/b.jpg")
    pd.DataFrame({"Units": [100], "Hours": 1000, "Tj": 125, "Failures": 0}).to_excel(
        folder / "own/lots.xlsx", index=False
    )
    (tmp_path / "names.txt").write_text("Ann")
    for job in ["handouts", "-o", tmp_path / "paper"], ["answer-key", tmp_path / "names.txt", "-o", tmp_path / "key"]:
        with pytest.raises(SystemExit, match=r"Lesson 1 \(bad.ipynb\), cell 2.*division by zero"):
            main([*map(str, job), "--course", str(folder)])
    (page,) = (path.read_text(encoding="utf-8") for path in (tmp_path / "paper").iterdir())
    core, _, optional = page.partition('<div class="optional">')
    # With no failure, the 60 % bound is -ln 0.4 = 0.916 failures in 100,000 device-hours.
    for words in (
        "Acme · R&amp;D &lt;one&gt; · Lesson 2 of 2",
        "9,160",
        "Up or &lt;down&gt;?",
        "☐ Up",
        "data:image/jpeg",
    ):
        assert words in core
    assert (core.count("<figure>"), core.count('class="formula"'), optional.count("<figure>")) == (1, 1, 1)
    assert all(words in optional for words in ("Read the plot.", "Printed 42", "data:image/png"))
    assert not re.search(r'Heat\.|4,?321\b|src="(?!data:)', re.sub('base64,[^"]*', "", page))
    key = (tmp_path / "key").read_text(encoding="utf-8")
    assert all(words in key for words in ("its answers are missing", "Guess (prediction)", "Up. Heat.", "4,321"))
