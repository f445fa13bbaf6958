"""What lesson 1 says, against the methods. test_prose.py and test_exercises.py read these."""

from scipy import stats

from relnb.methods.teaching.basics import convert_rate
from tests.course.lessons.checks import nearest, way

BUYER, SHEET, CARS = "A buyer's 50 ppm a year", "A data sheet's 0.002 % per 1,000 h", "Cars, 500 h a year"

CLAIMS = [
    ("survival-panel", "", {"years": 10}, "36.8 %"),
    ("criterion-panel", "", {"limit": 0.05}, "16 drift"),
    ("shipment-panel", "", {}, "433"),
    ("survival-panel", "", {}, "60.65"),
    ("units-panel", BUYER, {}, "5.71 FIT"),
    ("units-panel", SHEET, {}, "20 FIT|175"),
    ("lifetime-panel", "", {}, "29.4"),
    ("lifetime-panel", "", {"mttf_years": 20000}, "29.6 years"),
    ("lifetime-panel", "", {"wear_years": 60}, "58.4 years"),
    ("fleet-panel", CARS, {}, "2.85|from 0 to 6"),
]


def tighter_limit(at):
    assert at("criterion-panel").headline.value == 4
    assert at("criterion-panel", limit=0.2).headline.value == 0
    return nearest(at("criterion-panel", limit=0.05), {"Still 4": 4, "About 8": 8, "About 16": 16})


def six_or_more(at):
    options, cars = {"About one in 1,000": 0.001, "About one in 15": 1 / 15, "About half": 0.5}, at("fleet-panel", CARS)
    assert stats.binomtest(int((cars.seen >= 6).sum()), len(cars.seen), 1 / 15).pvalue > 0.05, "The dots show it."
    assert (at("fleet-panel", CARS, runs=20).seen == cars.seen[:20]).all()
    return nearest(float(cars.chances[cars.counts >= 6].sum()), options)


ANSWERS = {
    "A small percentage": lambda _: nearest(
        convert_rate(value=0.002, unit="percent_per_1000_hours"), {"20": 20, "200": 200, "2,000": 2000}
    ),
    "Survivors after one MTBF": lambda at: nearest(
        at("survival-panel", years=10), {"Nearly all": 95, "Half": 50, "About a third": 33}
    ),
    "A buyer's limit and a data sheet": lambda at: way(
        at("units-panel", BUYER), at("units-panel", SHEET), ("No, it fails too often", "", "Yes, easily")
    ),
    "Later wear-out": lambda at: way(at("bathtub-panel"), at("bathtub-panel", wear_years=30)),
    "A tighter limit": tighter_limit,
    "Which measure costs the most parts": lambda at: max(
        zip(at("shipment-panel").counts, ("The AOQ", "The EFR", "The LFR"), strict=True)
    )[1],
    "Ten times the MTTF": lambda at: way(
        at("lifetime-panel", mttf_years=20_000),
        at("lifetime-panel", wear_years=60),
        ("Twice the wear-out life", "Both do about the same", "Ten times the MTTF"),
    ),
    "Twice the returns that were expected": six_or_more,
}


def data_sheet(mttf, median, need):
    lasting = stats.expon(scale=mttf).sf(need) * 0.5 ** ((need / median) ** 5)
    choice = "Most will wear out before then" if lasting < 0.5 else "Nearly all will last" if lasting > 0.95 else ""
    return {"answer": need / median, "choice": choice}


SOLVERS = {"Read a data sheet": data_sheet}
