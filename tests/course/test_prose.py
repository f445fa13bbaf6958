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
        (1, "", {}, "17,600"),
        (1, "", {"conventions": "elantec"}, "17,598"),
        (1, "", {"ea": 0.5}, "132.7"),
        (1, "", {"ea": 0.7, "use_c": 55}, "77.6"),
        (2, "", {"runs": 60}, "60 tests"),
        (4, "", {}, "3.105|0.916|1.609|2.022|4.175|5.322"),
        (5, "", {}, "279,360 h|3,580 FIT"),
        (5, "", {"confidence": 0.9}, "6,135 FIT"),
        (5, "", {"conventions": "elantec"}, "278,051 h"),
        (7, "", {"theta_c_per_w": 50}, "94.4 °C"),
        (8, "", {}, "8.587"),
        (9, "", {"output_volts": 7.5}, "145.1 °C"),
        (9, "", {"rail_volts": 5}, "82.92 °C"),
    ],
    "03-fit-tables": [
        (0, "", {"confidence": 0.9}, "1,068 FIT"),
        (1, "", {}, "9,163|143 °C"),
        (1, "", {"stress_c": 125, "units": 119}, "119 units"),
        (2, "", {}, "51.09 FIT"),
        (2, "The same rows without their test names", {}, "30.33 FIT"),
        (3, "", {}, "4.005 FIT|350.8 FIT"),
        (3, "A new process with no failure (made up)", {}, "shows only 51.09 FIT"),
        (4, "", {}, "137.1 FIT|198.3 FIT"),
        (5, "", {"use_rise_c": 20}, "211.8 FIT"),
        (5, "", {"use_rise_c": 20, "test_rise_c": 20}, "79.82 FIT"),
        (5, "", {"test_rise_c": 20}, "19.25 FIT"),
        (7, "", {"ea": 0.6}, "95.13"),
        (7, "", {"ea": 1}, "7.911 FIT"),
        (8, "", {}, "42.5 %"),
        (8, "", {"low_mean": 3}, "82.1 %"),
        (9, "231 units, one failure at 1 eV", {}, "17.46 FIT|62 FIT"),
        (9, "231 units, no failure", {}, "51.09"),
        (9, "231 units, no failure", {"lowest_ea": 0.3}, "614.3 FIT"),
        (10, "", {}, "90.68 FIT|818.4 FIT|26.35|9.025"),
        (10, "", {"beta": 3}, "246.5 FIT"),
        (11, "", {}, "862.2 FIT"),
        (11, "Their mean temperature, by mistake", {}, "335.4 FIT|82 °C"),
        (12, "", {}, "0.916|2.022|3.105|4.175|5.237|6.292|2.303|3.89|5.322|6.681|7.994|9.275"),
        (12, "", {"confidences": [0.99]}, "4.605"),
    ],
    "04-acceleration": [
        (0, "", {"exponent": 3}, "391.5"),
        (2, "", {"conventions": "iec"}, "497.7"),
        (2, "", {"use_humidity_pct": 60}, "123.2"),
        (3, "", {"mechanism": "solder"}, "3.7"),
    ],
    "05-accelerated-life": [
        (0, "", {}, "2.77 times"),
        (0, "", {"error_c": -10}, "0.373"),
        (3, "", {"units": 80}, "911|1,098 h"),
        (5, "", {}, "1.358|1.568"),
        (6, "", {}, "2.1|9.06 million"),
        (6, "", {"units": 80}, "3.08|6.09 million"),
    ],
    "06-early-failures": [
        (0, "", {}, "33,764|129 ppm"),
        (0, "", {"screened_hours": 35_149}, "239.8 ppm"),
        (2, "A car, 500 h a year", {}, "0.8583 FIT|15.04 FIT"),
        (3, "", {"conventions": "iec"}, "1.36 FIT"),
        (4, "m = 0.3, as printed", {}, "1,310 ppm|110.2 FIT"),
        (5, "", {}, "15 h"),
        (5, "", {"target_ppm": 50}, "202 h"),
        (5, "", {"category": "Automotive A"}, "out of reach"),
    ],
    "07-wear-out-plans": [
        (1, "22 units", {}, "315 h"),
        (1, "22 units", {"conventions": "iec"}, "317 h"),
        (1, "", {"shape": 1}, "1,079 h"),
        (2, "100 hours", {}, "683 units"),
        (3, "", {"units": 154}, "165 h"),
        (3, "", {"screened_hours": 70_000}, "300 h"),
        (5, "", {"margin": 2}, "89.2 %"),
        (5, "", {"margin": 2, "failures": 2}, "313 h|99.3 %"),
        (6, "", {}, "208 h|0.227 %"),
        (6, "", {"true_shape": 3, "true_ea": 0.6}, "0.403 %"),
    ],
    "08-qualification-plan": [
        (1, "", {"operating_voltage": None}, "2.75 %|4,804 h"),
        (2, "", {"accept": 1}, "38|0.94"),
        (4, "", {}, "0.127 %|1,706 h"),
        (5, "", {}, "37.29 FIT|2.2"),
        (4, "", {"profile": SCREENED}, "2,692 h"),
        (4, "", {"profile": SCREENED, "operating_c": 150}, "807 h"),
        (6, "", {}, "0.0989"),
        (7, "", {"shape": 0.0989}, "9 h"),
        (7, "", {"shape": 0.0989, "confidence": 0.9}, "15 h"),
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
