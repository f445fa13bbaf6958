import re
import subprocess
import sys
from collections import Counter
from dataclasses import replace
from pathlib import Path

import pandas as pd
import pytest

import relnb
from relnb.app.command import main
from relnb.panels import burn_in, life, qualification, rates
from relnb.reports import Study, export
from tests.reports.reading import LOTS, fit, html_text, pages, reader, shown

TESTS = relnb.read_life_tests(LOTS)
RATE = relnb.failure_rate(TESTS, use_c=55, target_fit=50)
TEMPS = 25, 40, 55, 70, 85, 105
PANELS = [
    (m.__name__, at) for m in (rates, life, burn_in, qualification) for at in range(len(m.dashboard().every_panel))
]


def statement(result, **study):
    (page,) = pages(export(replace(Study.of(result), **study), "pdf", one_page=True)[1])
    return page


def many_lots(rows):
    lots = {"lot": [f"W{n}" for n in range(rows)], "units": 77, "hours": 1000, "failures": 0}
    return pd.DataFrame(lots | {"temp_c": [125, 150] * (rows // 2)})


def undrawn(result):
    return replace(Study.of(result), draw=lambda _: ())


@pytest.fixture(scope="module")
def product():
    made = relnb.Product("XQ-12", use_c=55, years=10, powered_hours=87_600, target_fit=50, target_ppm=100)
    made["failure-rate"].set(tests=LOTS + "HAST,Secret-7,77,96,130,1\n")
    trial = {"units": 20_000, "failures": 20, "trial_hours": 96, "trial_c": 140, "shape": 0.1}
    made["burn-in"].set(**trial, stress_c=140, planned_hours=0)
    return made


class TestStatement:
    def test_a_fit_has_all_that_a_customer_asks_for(self, tmp_path):
        cover = {"part": "XQ-12", "document": "REL-0042", "revision": "A", "approver": "Zoë"}
        (page,) = pages(relnb.save([RATE], tmp_path / "fit.pdf", one_page=True, **cover))
        wanted = [
            *(": XQ-12", "Document REL-0042 · Revision A", "Approved by Zoë ___", "Page 1 of 1"),
            *(
                f"{shown(fit())} FIT Upper bound Pass",
                "L2415 80 1,000 135 1",
                "Total 311 1",
                "Target: 50 FIT (entered)",
            ),
            *(f"{100 * c:g} % " + " ".join(shown(fit(t, c)) for t in TEMPS) for c in (0.6, 0.9)),
            *("Use temperature (°C)", "χ²(0.6; 4 degrees of freedom)", "λ = 10⁹ ×"),
        ]
        assert [said for said in wanted if said not in page] == []

    @pytest.mark.parametrize(("module", "at"), PANELS)
    def test_every_dashboard_s_result_has_one_and_an_example_says_so(self, module, at):
        board = sys.modules[module].dashboard()
        result = board.every_panel[at].result
        (page,) = pages(board.statement(board.every_panel[at])[1])
        assert "Example. These figures" in page
        assert result.headline.text in page
        assert result.answer in page
        assert re.findall(r"\b[a-z]{2,}_[a-z_]+\b|\bnan\b|\bFalse\b", page) == []

    def test_a_result_of_one_s_own_has_one(self):
        assert "Fail Too hot." in statement(relnb.Result(answer="Too hot.", passed=False))

    def test_named_results_have_a_page_each(self, tmp_path):
        results = {name: relnb.failure_rate(TESTS, use_c=t) for name, t in (("Cabin", 55), ("Engine", 105))}
        cabin, engine = pages(relnb.save(results, tmp_path / "fit.pdf", one_page=True))
        assert re.search(f"Cabin .* {shown(fit(55))} FIT Upper", cabin)
        assert re.search(f"Engine .* {shown(fit(105))} FIT Upper", engine)

    def test_a_long_table_is_summed_by_group(self):
        page = statement(relnb.failure_rate(many_lots(400)))
        assert "400 rows, summed by junction temperature" in page
        assert "200 different 15,400 1,000 0 150 15,400,000 200 Total 30,800 0 30,800,000 400" in page

    @pytest.mark.parametrize(("rows", "units"), [(3, "154"), (30, "1,540")])
    def test_what_only_some_rows_give_does_not_pass_for_all(self, rows, units):
        lots = "A,77,1000,,125,0\n,77,1000,,125,0\nB,,,500000,125,0\n" * (rows // 3)
        page = statement(relnb.failure_rate(relnb.read_life_tests("Lot,Units,Hours,Device-hours,Tj,Failures\n" + lots)))
        assert f"Total at least {units} " in page
        assert ("A, or blank 1,540 1,000 1,540,000" in page) == (rows == 30)

    def test_temperatures_that_all_differ_go_in_bands(self):
        profile = pd.DataFrame({"hours": 100, "temp_c": range(30, 114, 4)})
        page = statement(relnb.failure_rate(TESTS, profile=profile))
        assert "21 rows, summed by junction temperature" in page
        assert all(f" 300 {low} to {low + 8} " in page for low in range(30, 114, 12))

    def test_failed_and_surviving_units_are_never_summed_together(self):
        rows = "".join(
            f"{900 - t * 3 + n},{t},failed\n1000,{t},survived\n" for t in range(100, 200, 10) for n in (0, 90)
        )
        page = statement(relnb.life_at_use(relnb.read_life_data("Hours,Tj,Status\n" + rows)))
        counts = re.findall(r"(failed|censored) (\d+) 1\d0", page)
        assert [sum(int(n) for each, n in counts if each == status) for status in ("failed", "censored")] == [20, 20]

    @pytest.mark.parametrize(("title", "shown_as"), [("XQ-120 family", "XQ-120 family: XQ-12"), ("XQ-12 FIT",) * 2])
    def test_the_part_is_always_named(self, title, shown_as, tmp_path):
        file = relnb.save(undrawn(RATE), tmp_path / "s.html", one_page=True, title=title, part="XQ-12")
        assert f"statement {shown_as} Date" in html_text(file)

    def test_the_method_has_the_step_that_decides_and_calls_an_assumption_one(self):
        plan = {"units": 5000, "failures": 3, "trial_hours": 48, "use_c": 55, "stress_c": 125, "target_ppm": 200}
        assert "Failed in the first year after shipment: " in statement(
            relnb.burn_in(shape=0.4, planned_hours=12, **plan)
        )
        assert "Assumptions. Early failures are over" in statement(RATE)

    def test_other_temperatures_say_what_they_take_for_granted(self):
        quote = {"quoted_fit": 10, "quoted_c": 55, "ea": 0.7, "confidence": 0.6, "use_c": 70}
        page = statement(relnb.vendor_rate(**quote, use_rise_c=15))
        assert "The junction is 15 °C hotter than each" in page
        assert "The figure at 90 % assumes no failure" in page
        assert not re.search("assumes no failure|°C hotter", statement(relnb.vendor_rate(**quote, failures=2)))

    def test_a_fit_table_of_one_group_has_a_plot(self):
        assert "The bound on the failure rate against use temperature." in statement(relnb.fit_table(TESTS))

    def test_a_long_table_of_results_keeps_both_its_ends(self):
        page = statement(relnb.fit_table(many_lots(40), by="lot"))
        assert re.search(r"\(14 of 82 rows\).* W0 .* … .* All lots 3,080 ", page)

    def test_a_long_plan_gives_way_and_says_so(self):
        rows = "".join(f"T{n},Heat alone,1000 h,231,{125 + n % 2 * 25},0.7,3\n" for n in range(30))
        tests = relnb.read_planned_tests("Test,Mechanism,Duration,Units,Temperature,Ea,Shape\n" + rows)
        profile = pd.DataFrame({"hours": 1000, "temp_c": range(40, 100, 5)})
        page = statement(relnb.qualification_plan(profile=profile, tests=tests))
        wanted = "Planned tests: 30 rows, grouped by", "of 30 rows)", "more assumed values", "Weakest test"
        assert [said for said in wanted if said not in page] == []

    def test_warnings_are_never_dropped_to_make_room(self):
        warnings = [f"Doubt number {n}. " + "This may be wrong in some way. " * 6 + "End." for n in range(14)]
        page = statement(replace(RATE, cautions=warnings, overridden=["Target"]), examples=(0,))
        assert [said for said in (*warnings, "Example.", "its own value for: Target") if said not in page] == []
        with pytest.raises(relnb.InputError, match="do not fit on one page, and none may be dropped"):
            statement(replace(RATE, cautions=[f"{n} {text}" for n in range(9) for text in warnings]))

    def test_an_override_and_a_row_that_was_unticked_outlive_a_saved_study_and_a_bare_result(self, tmp_path):
        made = relnb.Product("XQ-12", use_c=55, target_fit=10)
        board = made["failure-rate"]
        board.set(tests=relnb.read_life_tests(LOTS, skip_lines=[4]), use_c=40, target_fit=None)
        (tmp_path / "s.json").write_bytes(board.export("json")[1])
        main(["report", str(tmp_path / "s.json"), "-o", str(tmp_path / "s.pdf"), "--one-page"])
        bare = relnb.save(board.result, tmp_path / "bare.pdf", one_page=True)
        for (page,) in pages(board.statement()[1]), pages(tmp_path / "s.pdf"), pages(bare):
            assert "40 °C (entered, in place of the product's value)" in page
            assert re.search("its own value for: Use temperature, Tj and Target", page)
            assert "Left out, 1 row: The author left this out." in page

    @pytest.mark.parametrize(
        ("lots", "inputs"),
        [
            ("A,1500,48,130,1.6,1\nB,1500,48,130,1.6,1", {"use_voltage": 1.2, "beta": 5.5, "use_rise_c": 10}),
            ("A,770,1000,125,1,0\nB,770,1000,125,1,0\nC,77,1000,125,1,9", {}),
        ],
        ids=["voltage and self-heating", "lots that disagree"],
    )
    def test_other_temperatures_are_what_the_headline_would_be(self, lots, inputs):
        tests = relnb.read_life_tests("Lot,Units,Hours,Tj,Voltage,Failures\n" + lots)
        page = statement(relnb.failure_rate(tests, **inputs))
        each = (relnb.failure_rate(tests, use_c=t, confidence=0.9, **inputs).headline.value for t in TEMPS)
        assert "90 % " + " ".join(map(shown, each)) in page
        assert ("for the odd group alone" in page) == (not inputs)

    def test_no_figure_is_given_above_the_tests(self):
        page = statement(relnb.failure_rate(TESTS.assign(temp_c=70)))
        assert "Confidence 25 °C 40 °C 55 °C 70 °C 60 %" in page
        assert "No figure is given where the junction is hotter" in page

    def test_a_vendor_s_confidence_is_not_lowered_without_their_failures(self):
        page = statement(relnb.vendor_rate(quoted_fit=fit(55, 0.9), quoted_c=55, ea=0.7, confidence=0.9, use_c=70))
        assert "105 °C 90 % " + " ".join(shown(fit(t, 0.9)) for t in TEMPS) in page
        assert "The figure at 60 % needs the vendor's number of failures." in page


class TestDossier:
    def test_it_opens_on_the_three_targets_and_its_contents_are_true(self, product, tmp_path):
        every = pages(relnb.save(product, tmp_path / "d.pdf", document="REL-7", revision=2))
        assert f"Constant rate 50 FIT {shown(fit())} FIT Pass" in every[0]
        assert re.search(r"Early failures 100 ppm.* [\d,]+ ppm.{0,20} Fail", every[0])
        assert re.search("Wear-out.* Still needed", every[0])
        assert "Approved by ___" in every[0]
        contents = re.findall(r"((?:\d|Appendix \w)\. \D+?) (\d+) ", every[0].partition("Contents")[2])
        assert [name for name, _ in contents[-3:]] == [
            "4. Burn-in to reach a target",
            "Appendix A. The data",
            "Appendix B. The working",
        ]
        for name, number in contents:
            assert next(n for n, page in enumerate(every[1:], 2) if name in page) == int(number)
        for number, page in enumerate(every, 1):
            assert "REL-7, revision 2" in page
            assert f"Page {number} of {len(every)}" in page

    def test_the_example_product_has_each_analysis_that_its_verdicts_rest_on(self):
        made = relnb.Product()
        made.show_example()
        text = html_text(export(replace(made.study, draw=lambda _: ()), "html")[1])
        assert all(f"{name} (an example)" in text for name in ("life tests", "reach a target", "Qualification plan"))

    @pytest.mark.parametrize("kind", ["pdf", "html", "xlsx"])
    def test_rows_left_out_are_printed_or_only_counted(self, kind, tmp_path):
        def text(**choice):
            file = relnb.save(study, tmp_path / f"d.{kind}", **choice)
            if kind == "xlsx":
                return pd.concat(pd.read_excel(file, None, header=None, engine="openpyxl")).to_csv()
            return " ".join(pages(file)) if kind == "pdf" else html_text(file)

        study = undrawn(relnb.failure_rate(relnb.read_life_tests(LOTS + "HAST,Secret-7,77,96,130,1\n" * 1003)))
        assert "Secret-7" in text()
        assert "Secret-7" not in (counted := text(left_out="counted"))
        assert re.search(r"This is a humidity test\D*1,?003", counted)

    def test_a_long_table_has_every_row_once_and_its_headings_on_each_page(self):
        every = pages(export(undrawn(relnb.failure_rate(many_lots(300))), "pdf")[1])
        holding = [page for page in every if re.search(r"W\d+ 77 1,000", page)]
        assert len(holding) > 4
        assert all("Lot name Units on test" in page for page in holding)
        assert re.findall(r"W(\d+) 77 1,000", " ".join(every)) == [str(n) for n in range(300)]

    def test_tables_of_detail_go_with_the_working(self):
        analysis, _, working = html_text(export(undrawn(RATE), "html")[1]).rpartition("Appendix B. The working")
        assert ["What each lot is worth" in part for part in (analysis, working)] == [False, True]

    def test_the_command_takes_a_product_s_file(self, product, tmp_path, capsys):
        report = ["report", str(product.save(tmp_path / "p.json")), "-o", str(out := tmp_path / "out.pdf")]
        main([*report, "--left-out", "counted", "--document", "REL-9"])
        assert "REL-9" in pages(out)[0]
        assert "Secret-7" not in " ".join(pages(out))
        main([*report, "--one-page"])
        assert ["The three targets" in page for page in pages(out)] == [True]
        assert pages(out) == pages(relnb.save(product, tmp_path / "same.pdf", one_page=True))
        assert "--result 2 gives the statement of “Failure rate from life tests”" in capsys.readouterr().out
        main([*report, "--one-page", "--result", "2"])
        assert [f"{shown(fit())} FIT Upper bound Pass" in page for page in pages(out)] == [True]
        with pytest.raises(SystemExit, match="--result must be at most 5"):
            main([*report, "--result", "6"])


class TestPdf:
    @pytest.mark.parametrize("one_page", [True, False])
    def test_it_has_the_words_of_the_html(self, product, one_page):
        """Only the PDF has a footer, and headings that repeat."""
        study = replace(product.study.only(1) if one_page else product.study, draw=lambda _: ())
        html, pdf = (export(study, kind, one_page=one_page)[1] for kind in ("html", "pdf"))
        on_screen, on_paper = (Counter(re.findall(r"\w+", text)) for text in (html_text(html), " ".join(pages(pdf))))
        assert on_screen - on_paper == {}
        assert {word for word in on_paper.keys() - on_screen.keys() if not word.isdecimal()} <= {"Page", "continued"}

    def test_fonts_are_embedded_and_the_plot_is_lines_and_text(self):
        (page,) = reader(export(Study.of(RATE), "pdf", one_page=True)[1]).pages
        fonts = [font.get_object() for font in page["/Resources"]["/Font"].values()]
        assert all("/FontFile2" in font["/FontDescriptor"] for font in fonts)
        assert not page.images
        assert "Upper bound (FIT)" in page.extract_text()
        assert [step for _, step in page.get_contents().operations].count(b"c") >= 12  # the dot's and the verdict's

    def test_text_stays_text(self, tmp_path):
        odd = '<b>x</b> &amp; <img src="a"/> $a_1$ \\(#1) Ωμέγα Жук'
        result = relnb.fit_table(TESTS.assign(process=[odd[:20], odd[:20], "B", "B"], lot=odd))
        for one_page in True, False:
            first, *rest = pages(
                relnb.save(result, tmp_path / "r.pdf", one_page=one_page, title=odd, notes=odd, author=odd)
            )
            assert first.count(odd) >= 4
            assert f"{odd} 77 1,000" in " ".join([first, *rest])

    def test_a_letter_that_its_own_font_lacks_is_taken_from_another(self):
        assert "Lot ⌖7" in statement(relnb.Result(answer="Lot ⌖7"))

    @pytest.mark.parametrize(
        ("letter", "code"), [("\u0378", "0378"), ("א", "05D0"), ("\a", "0007"), ("\ud800", "D800")]
    )
    def test_a_character_that_cannot_be_drawn_is_named_and_the_old_file_stays(self, letter, code, tmp_path):
        (file := tmp_path / "r.pdf").write_bytes(b"the last good one")
        with pytest.raises(relnb.InputError, match=rf"cannot draw the character U\+{code} .* in 'Lot 7"):
            relnb.save(relnb.failure_rate(TESTS), file, customer=f"Lot 7{letter}")
        assert [path.read_bytes() for path in tmp_path.iterdir()] == [b"the last good one"]

    def test_very_long_text_stays_on_the_paper(self, tmp_path):
        study = undrawn(relnb.failure_rate(TESTS.assign(lot="W" * 3000, device="a b " * 900)))
        text = " ".join(pages(relnb.save(study, tmp_path / "r.pdf", notes="Many words. " * 2000)))
        assert text.count("words.") == 2000
        assert "W…" in text

    def test_only_pdf_and_html_have_one_page(self, tmp_path):
        with pytest.raises(relnb.InputError, match="one-page statement must be one of pdf, html"):
            relnb.save(RATE, tmp_path / "r.xlsx", one_page=True)

    def test_a_page_that_makes_none_does_not_import_the_library(self):
        code = """
import sys
from relnb.panels import product
shelf = product.page("failure-rate")
shelf.widget, shelf.dashboard.export("html")
print("reportlab" in sys.modules)
shelf.dashboard.statement()
print("reportlab" in sys.modules)
"""
        run = subprocess.run(
            [sys.executable, "-c", code], capture_output=True, text=True, cwd=Path(__file__).parents[2]
        )
        assert run.stdout.split()[-2:] == ["False", "True"], run.stderr
