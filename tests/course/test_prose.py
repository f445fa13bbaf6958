"""The numbers that a lesson's prose quotes, against what its panel shows after that move."""

import nbformat
import pytest

from relnb.course.examples import CASE_PROFILE
from tests.every_panel import PAGES, panels

SCREENED = CASE_PROFILE + "Burn-in, 16, 0, 125, 125, 0, 3.4, , yes"
# Page, then (panel's place on it, preset, inputs, words found in both the prose and the result).
CLAIMS = {
    "01-basics": [
        (0, "", {}, "60.65"),
        (1, "A buyer's 50 ppm a year", {}, "5.708 FIT"),
        (1, "A data sheet's 0.002 % per 1,000 h", {}, "20 FIT"),
        (5, "", {}, "29.4"),
        (5, "", {"mttf_years": 20_000}, "29.6 years"),
        (5, "", {"wear_years": 60}, "58.4 years"),
        (6, "Cars, 500 h a year", {}, "2.85|from 0 to 6"),
    ],
    "02-poisson-confidence": [
        (1, "", {"conventions": "elantec"}, "17,598"),
        (1, "", {"ea": 0.5}, "132.7"),
        (3, "", {}, "3.105|0.916|1.609"),
        (4, "", {}, "279,360 h"),
        (4, "", {"conventions": "elantec"}, "278,051 h"),
        (6, "", {"output_volts": 7.5}, "145.1 °C"),
        (6, "", {"rail_volts": 5}, "82.92 °C"),
        (7, "", {}, "8.587"),
    ],
    "03-fit-tables": [
        (0, "", {"confidence": 0.9}, "1,068 FIT"),
        (1, "", {"confidences": [0.99]}, "4.605"),
        (2, "", {}, "9,163|143 °C"),
        (2, "", {"stress_c": 125, "units": 119}, "119 units"),
        (3, "", {}, "137.1 FIT|198.3 FIT"),
        (3, "231 units, one failure at 1 eV", {}, "17.46 FIT|62 FIT"),
        (3, "231 units, no failure", {}, "51.09"),
        (3, "231 units, no failure", {"lowest_ea": 0.3}, "614.3 FIT"),
        (3, "A new process and an old (made up)", {}, "4.005 FIT|350.8 FIT"),
        (3, "231 units, no failure", {"use_rise_c": 20}, "211.8 FIT"),
        (3, "231 units, no failure", {"use_rise_c": 20, "test_rise_c": 20}, "79.82 FIT"),
        (5, "", {"ea": 0.6}, "95.13"),
        (5, "", {"ea": 1}, "7.911 FIT"),
    ],
    "04-acceleration": [
        (0, "", {}, "36.6|26.31|963"),
        (0, "", {"exponent": 3}, "391.5"),
        (0, "", {"conventions": "iec"}, "966|26.4"),
        (2, "", {}, "12,533"),
        (2, "", {"stress_voltage": 1.3}, "646.6"),
        (3, "", {}, "189.4"),
        (3, "", {"mechanism": "migration_al"}, "60.09"),
        (4, "", {"stress_current": 1, "stress_c": 125}, "0.4962"),
        (5, "", {}, "1,133"),
        (5, "", {"use_c": 100}, "56.95"),
        (6, "", {}, "492.9"),
        (6, "", {"conventions": "iec"}, "497.7"),
        (6, "", {"use_humidity_pct": 60}, "123.2"),
        (7, "", {}, "40.93|662.4"),
        (8, "", {"mechanism": "solder"}, "3.7"),
        (8, "", {"stress_cycles_per_day": 6}, "7.42"),
        (9, "A car: corrosion (made up)", {}, "70.9 %"),
    ],
    "05-accelerated-life": [
        (0, "", {}, "1.649|97,652 h"),
        (0, "", {"sigma": 1.5}, "3.08 million|30,515 h"),
        (2, "", {}, "824.2 and 1,213 h|1.729"),
        (2, "", {"units": 5, "sigma": 0.69}, "518 h|1,931 h|2.132"),
        (2, "", {"units": 80}, "911|1,098 h"),
        (5, "", {}, "2.77 times"),
        (5, "", {"error_c": -10}, "0.373"),
        (6, "", {}, "1,773 h|0.001"),
        (7, "", {}, "1.358|1.568|1.695 million"),
        (7, "", {"units": 10}, "nominal|only 23 failures"),
        (8, "", {}, "2.1|9.06 million"),
        (8, "", {"units": 80}, "3.08|6.09 million"),
        (9, "", {}, "478.7|489|55,067|60,879"),
        (9, "", {"fraction": 0.0001}, "7,142|27,828"),
        (10, "", {}, "2,651 h|7,364 h|74,717 h"),
        (10, "", {"units": 1000}, "3,772 h|57,761 h"),
    ],
    "06-early-failures": [
        (0, "", {}, "94|358"),
        (0, "", {"screened_hours": 1000}, "192"),
        (1, "", {"shape": 1}, "20.18"),
        (1, "", {"shape": 0.03}, "186.8|1.07"),
        (2, "", {}, "0.04031|395.1"),
        (2, "", {"hours": 100_000}, "0.08043|772.8"),
        (3, "", {}, "0.04868|37,999 ppm|8,339 ppm"),
        (3, "", {"screened_hours": 20_000}, "5,698 ppm"),
        (3, "", {"screened_hours": 25_000}, "4,992 ppm"),
        (4, "", {}, "52.49"),
        (4, "", {"failures": 2}, "3.105"),
        (4, "", {"failures": 10}, "11.52"),
        (4, "", {"failures": 69}, "71.8"),
        (5, "", {}, "33,764|129 ppm|0.036561|0.03669"),
        (5, "", {"screened_hours": 35_149}, "239.8 ppm"),
        (6, "", {}, "898 ppm|9.754 FIT"),
        (6, "", {"screened_hours": 0}, "30.07 FIT"),
        (7, "m = 0.3, as printed", {}, "1,310 ppm|110.2 FIT"),
        (8, "", {}, "15 h|963"),
        (8, "", {"target_ppm": 50}, "202 h"),
        (8, "", {"category": "Automotive A"}, "out of reach"),
        (9, "A car, 500 h a year", {}, "0.8583 FIT|15.04 FIT"),
        (11, "", {"conventions": "iec"}, "1.36 FIT"),
    ],
    "07-wear-out-plans": [
        (0, "", {"units": 20}, "12.2 %"),
        (0, "", {"units": 77, "fraction": 0.01}, "46.1 %"),
        (1, "", {}, "1.183 %"),
        (1, "", {"units": 916}, "916 units"),
        (2, "", {}, "966|36.6|26.4"),
        (2, "", {"stress_voltage": 3}, "195.1"),
        (3, "", {}, "207 h|2.28"),
        (3, "22 units", {}, "315 h"),
        (3, "22 units", {"conventions": "iec"}, "317 h"),
        (3, "", {"shape": 1}, "1,079 h"),
        (4, "100 hours", {}, "683 units"),
        (4, "100 hours", {"conventions": "iec"}, "687 units"),
        (4, "", {"hours": 2 * 87_600 / 966}, "115 units"),
        (5, "", {}, "73.6 %"),
        (5, "", {"units": 20}, "39.2 %"),
        (6, "", {"margin": 2}, "89.2 %"),
        (6, "", {"margin": 2, "failures": 2}, "313 h|99.3 %"),
        (7, "", {}, "208 h|0.227 %"),
        (7, "", {"true_shape": 3, "true_ea": 0.6}, "0.403 %"),
        (8, "", {"units": 154}, "165 h"),
        (8, "", {"screened_hours": 9660}, "220 h"),
        (8, "", {"screened_hours": 70_000}, "300 h"),
        (10, "", {}, "0.002154|10,000 years|21.54 years"),
        (10, "", {"shape": 3}, "0.04642"),
    ],
    "08-qualification-plan": [
        (0, "", {}, "2,842|30.8|71 h"),
        (1, "", {"operating_voltage": None}, "2.75 %|4,804 h"),
        (1, "", {"operating_voltage": 2.5}, "2.75 %|4,804 h"),
        (2, "", {"accept": 1}, "38|0.94"),
        (4, "", {}, "911|1,443 h"),
        (4, "", {"use_c": 85}, "580 h"),
        (4, "", {"use_c": 70, "life_hours": 87_600}, "1,587 h|2,513 h"),
        (5, "", {}, "911.4 h|2,290 h"),
        (5, "", {"standard_tests": "AEC-Q100 grade 0 (typical)"}, "746 h"),
        (6, "", {}, "0.127 %|1,706 h"),
        (7, "", {}, "37.29 FIT|2.2"),
        (6, "", {"profile": SCREENED}, "2,692 h"),
        (6, "", {"profile": SCREENED, "operating_c": 150}, "807 h"),
        (8, "", {}, "0.0989"),
        (9, "", {"shape": 0.0989}, "9 h"),
        (9, "", {"shape": 0.0989, "confidence": 0.9}, "15 h"),
    ],
}


@pytest.mark.parametrize("page", CLAIMS)
def test_the_prose_quotes_what_the_panel_shows(page):
    cells = nbformat.read(PAGES[page], as_version=4).cells
    prose = " ".join(c.source for c in cells if c.cell_type == "markdown").replace("\xa0", " ")
    shown = panels(page)
    for place, preset, inputs, words in CLAIMS[page]:
        panel = shown[place].load(preset) if preset else shown[place].reset()
        result = repr(panel.set(**inputs).result).partition("\nWorking")[0]
        for word in words.split("|"):
            assert word in result, (panel.title, inputs)
            assert word in prose
