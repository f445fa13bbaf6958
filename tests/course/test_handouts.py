import html

import pytest

from relnb.app.command import main
from relnb.course.exercises import LESSONS


def test_the_answer_key_has_each_name_s_own_problems(tmp_path):
    names, key = tmp_path / "names.txt", tmp_path / "key.html"
    names.write_text("trainee01\n\n<b>Zoë</b>\n", encoding="utf-16")
    main(["answer-key", str(names), "-o", str(key), "--sets", "2"])
    page = key.read_text(encoding="utf-8")
    assert "<b>Zoë" not in page
    for name, sheet in zip(["trainee01", "<b>Zoë</b>"], page.split("<section")[1:], strict=True):
        problems = [e.problem(name, n) for lesson in LESSONS.values() for e in lesson for n in (1, 2)]
        assert all(p.text in html.unescape(sheet) and p.stated in html.unescape(sheet) for p in problems)


@pytest.mark.parametrize(
    ("content", "words"), [(b"\n", "no names"), (b"Zo\xeb", "not UTF-8"), (None, "could not be read")]
)
def test_a_bad_list_of_names_is_refused(tmp_path, content, words):
    if content:
        (tmp_path / "names.txt").write_bytes(content)
    with pytest.raises(SystemExit, match=words):
        main(["answer-key", str(tmp_path / "names.txt"), "-o", str(tmp_path / "key.html")])


def test_handouts_stand_alone_with_formulas_plots_and_unanswered_exercises(tmp_path):
    main(["handouts", "-o", str(tmp_path / "paper")])
    pages = {path.stem: path.read_text(encoding="utf-8") for path in (tmp_path / "paper").iterdir()}
    assert len(pages) == 9
    for page in pages.values():
        assert 'class="formula"' in page
        assert not any(mark in page for mark in ("$$", "<script", 'src="http', "href="))
    lesson, problem = (html.unescape(pages["02-poisson-confidence"]), LESSONS[2][0].problem("handout"))
    assert "data:image/png" in lesson
    assert "279,360" in lesson
    assert problem.text in lesson
    assert problem.stated not in lesson
