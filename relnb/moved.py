"""Import paths of earlier releases, which keep working. Nothing in relnb itself uses them."""

import sys
from collections.abc import Callable
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from importlib.util import find_spec
from types import ModuleType
from typing import Any

# A released module, and the modules that hold its names today.
HOMES = {
    "app.doorway": "app.connection_limit",
    "app.kernels": "app.kernel_pool",
    "course.exercises.lives": "course.exercises.acceleration course.exercises.life",
    "course.exercises.plans": "course.exercises.early_failures course.exercises.wear_out"
    " course.exercises.qualification",
    "course.exercises.problem": "course.exercises.marking",
    "course.handouts": "app.courses.handouts",
    "course.pages": "course.notebook_paths",
    "methods.ageing": "methods.teaching.ageing",
    "methods.arrhenius": "methods.laws.arrhenius",
    "methods.basics": "methods.teaching.basics",
    "methods.checks": "core.checks",
    "methods.demonstration": "methods.rates.demonstration",
    "methods.digits": "core.digits",
    "methods.energies": "methods.teaching.activation_energies",
    "methods.fit_tables": "methods.rates.fit_tables",
    "methods.hazards": "methods.laws.hazards",
    "methods.heat": "methods.teaching.junction_temperature",
    "methods.iec.acceleration": "methods.acceleration.factor",
    "methods.iec.acceleration_models": "methods.acceleration.models",
    "methods.iec.area_scaling": "methods.wear_out.area_scaling",
    "methods.iec.burn": "methods.burn_in.plan",
    "methods.iec.burn_in": "methods.burn_in.plan",
    "methods.iec.burn_in_ovens": "methods.burn_in.ovens",
    "methods.iec.burn_in_wear": "methods.qualification.after_burn_in",
    "methods.iec.checklist": "methods.qualification.checklist",
    "methods.iec.coefficients": "methods.acceleration.coefficients",
    "methods.iec.early": "methods.burn_in.early_failures",
    "methods.iec.early_failure_law": "methods.burn_in.early_failure_law",
    "methods.iec.early_failures": "methods.burn_in.early_failures",
    "methods.iec.fitted_draws": "methods.acceleration.fitted_draws",
    "methods.iec.fitted_screening": "methods.burn_in.fitted_screening",
    "methods.iec.fitted_target": "methods.wear_out.fitted_target",
    "methods.iec.fixed_life_test": "methods.wear_out.fixed_life_test",
    "methods.iec.flat_tests": "methods.qualification.flat_arguments",
    "methods.iec.mission": "methods.acceleration.mission_profile",
    "methods.iec.mission_profile": "methods.acceleration.mission_profile",
    "methods.iec.models": "methods.acceleration.models",
    "methods.iec.plan_acceleration": "methods.wear_out.plan_acceleration",
    "methods.iec.planned_stresses": "methods.qualification.planned_stresses",
    "methods.iec.planned_tests": "methods.qualification.planned_tests",
    "methods.iec.plans": "methods.wear_out.plans",
    "methods.iec.qualification": "methods.qualification.plan",
    "methods.iec.qualification_ranges": "methods.qualification.verdict",
    "methods.iec.qualification_stresses": "methods.qualification.stresses",
    "methods.iec.risks": "methods.wear_out.risks",
    "methods.iec.sample_luck": "methods.teaching.sample_luck",
    "methods.iec.sampling": "methods.wear_out.sampling",
    "methods.iec.screening": "methods.burn_in.early_failure_law",
    "methods.iec.trial_forecast": "methods.qualification.trial_forecast",
    "methods.iec.trial_summary": "methods.burn_in.trial_summary",
    "methods.iec.voltage_credit": "methods.acceleration.voltage_credit",
    "methods.iec.weak_parts": "methods.teaching.weak_parts",
    "methods.iec.wear_out": "methods.wear_out.plans",
    "methods.iec.wear_out_risks": "methods.wear_out.risks",
    "methods.iec.wear_out_target": "methods.wear_out.target",
    "methods.iec.wording.acceleration": "methods.acceleration.factor methods.acceleration.doubts",
    "methods.iec.wording.burn_in": "methods.burn_in.plan_wording",
    "methods.iec.wording.early_failures": "methods.burn_in.law_wording",
    "methods.iec.wording.grounds": "methods.acceleration.grounds",
    "methods.iec.wording.mission_profile": "methods.acceleration.mission_profile",
    "methods.iec.wording.qualification": "methods.qualification.wording",
    "methods.iec.wording.qualification_cautions": "methods.qualification.findings",
    "methods.iec.wording.qualification_tables": "methods.qualification.tables",
    "methods.iec.wording.weak_parts": "methods.teaching.weak_parts",
    "methods.iec.wording.wear_out": "methods.wear_out.wording",
    "methods.iec.wording.wear_out_risks": "methods.wear_out.risks",
    "methods.life.cautions": "methods.life.fit_findings",
    "methods.life.climb": "methods.life.engine.newton",
    "methods.life.compare": "methods.life.in_use.comparison",
    "methods.life.comparison": "methods.life.in_use.comparison",
    "methods.life.conditions": "methods.life.in_use.use_conditions",
    "methods.life.confidence_limits": "methods.life.engine.confidence_limits",
    "methods.life.data": "methods.life.table_checks",
    "methods.life.doubts": "methods.life.fit_findings",
    "methods.life.drift": "methods.life.drift.times_to_failure",
    "methods.life.drift_paths": "methods.life.drift.paths",
    "methods.life.drift_residuals": "methods.life.drift.residuals",
    "methods.life.estimate": "methods.life.engine.maximum_likelihood",
    "methods.life.examples": "methods.life.simulated_data",
    "methods.life.existence": "methods.life.engine.maximum_exists",
    "methods.life.experiment": "methods.life.gaas_experiment",
    "methods.life.fit_inputs": "methods.life.engine.fit_inputs",
    "methods.life.interval": "methods.life.engine.interval",
    "methods.life.leg_agreement": "methods.life.engine.leg_agreement",
    "methods.life.legs": "methods.life.engine.leg_agreement",
    "methods.life.life_in_use": "methods.life.in_use.life_in_use",
    "methods.life.likelihood": "methods.life.engine.likelihood",
    "methods.life.lognormal": "methods.life.gaas_formulas",
    "methods.life.maximum_exists": "methods.life.engine.maximum_exists",
    "methods.life.maximum_likelihood": "methods.life.engine.maximum_likelihood",
    "methods.life.mechanism_fits": "methods.life.in_use.mechanism_fits",
    "methods.life.model": "methods.life.fit",
    "methods.life.newton": "methods.life.engine.newton",
    "methods.life.nominal_limits": "methods.life.engine.nominal_limits",
    "methods.life.other_failures": "methods.life.in_use.other_failures",
    "methods.life.paper": "methods.life.in_use.probability_plot methods.life.in_use.stress_plot",
    "methods.life.probability_plot": "methods.life.in_use.probability_plot",
    "methods.life.problem": "methods.life.engine.fit_inputs",
    "methods.life.product": "methods.life.in_use.product",
    "methods.life.quantities": "methods.life.engine.confidence_limits",
    "methods.life.rival_laws": "methods.life.in_use.rival_laws",
    "methods.life.stress_plot": "methods.life.in_use.stress_plot",
    "methods.life.use": "methods.life.in_use.life_in_use",
    "methods.life.use_conditions": "methods.life.in_use.use_conditions",
    "methods.life.use_wording": "methods.life.wording",
    "methods.life.use_wording.comparison": "methods.life.in_use.comparison",
    "methods.life.use_wording.life_in_use": "methods.life.in_use.wording",
    "methods.life.use_wording.mechanisms": "methods.life.in_use.each_mechanism",
    "methods.life.use_wording.stress_laws": "methods.life.in_use.rival_laws",
    "methods.life.wording.drift": "methods.life.drift.wording",
    "methods.life.wording.fit": "methods.life.fit_wording",
    "methods.life.wording.gaas_experiment": "methods.life.gaas_experiment",
    "methods.life.wording.gaas_formulas": "methods.life.gaas_formulas",
    "methods.life.wording.grounds": "methods.life.fit_grounds",
    "methods.lots": "methods.rates.table_checks",
    "methods.markup": "core.markup",
    "methods.observed": "methods.rates.rate_on_test",
    "methods.paper": "methods.laws.probability_scales",
    "methods.poisson": "methods.rates.poisson",
    "methods.pooling": "methods.rates.pooling",
    "methods.probability_scales": "methods.laws.probability_scales",
    "methods.profiles": "methods.profile_checks",
    "methods.rates": "methods.rates.rate_in_use",
    "methods.rates.activation_energies": "methods.teaching.activation_energies",
    "methods.rates.ageing": "methods.teaching.ageing",
    "methods.rates.basics": "methods.teaching.basics",
    "methods.rates.in_service": "methods.rates.pooled_in_use",
    "methods.rates.junction_temperature": "methods.teaching.junction_temperature",
    "methods.rates.repeated_tests": "methods.teaching.repeated_tests",
    "methods.rates.use_figures": "methods.rates.rate_over_use",
    "methods.rates.wording.agreement": "methods.rates.agreement",
    "methods.rates.wording.demonstration": "methods.rates.demonstration",
    "methods.rates.wording.use_conditions": "methods.rates.use_conditions",
    "methods.rates.wording.vendor_rate": "methods.rates.vendor_rate",
    "methods.result": "core.result",
    "methods.sources": "methods.conventions",
    "methods.thermal": "methods.laws.arrhenius",
    "methods.voltage_law": "methods.laws.voltage_law",
    "methods.words": "core.content",
    "panels": "widgets",
    "panels.carried": "panels.shared.handed_on",
    "panels.common": "panels.shared.common_fields",
    "panels.common_fields": "panels.shared.common_fields",
    "panels.controls": "widgets.views.controls",
    "panels.dashboard": "widgets.dashboard",
    "panels.fields": "widgets.fields",
    "panels.handover": "widgets.links",
    "panels.mechanism_fields": "panels.shared.mechanism_fields",
    "panels.pane": "widgets.views.html_widget widgets.views.upload",
    "panels.panel": "widgets.panel",
    "panels.plans": "panels.wear_out panels.qualification",
    "panels.practice": "panels.exercises",
    "widgets.exercise_cards": "widgets.questions.cards",
    "panels.rate_fields": "panels.shared.rate_fields",
    "panels.screening": "panels.early_failures panels.burn_in",
    "panels.sheet": "widgets.tables.table_field",
    "panels.stored": "widgets.kept.notebook_output",
    "panels.table_control": "widgets.views.table_control",
    "panels.view": "widgets.views.panel_view",
    "plots.every": "plots",
    "plots.iec": "plots.acceleration plots.early_failures plots.burn_in plots.wear_out plots.qualification",
    "reports.cells": "reports.workbooks.worksheet",
    "reports.data": "reports.inputs",
    "reports.document": "reports.html_report",
    "reports.live": "reports.workbooks.live_formulas",
    "reports.live_formulas": "reports.workbooks.live_formulas",
    "reports.live_qualification": "reports.workbooks.live_qualification",
    "reports.live_rates": "reports.workbooks.live_rates",
    "reports.live_use": "reports.workbooks.live_use",
    "reports.plain": "reports.csv_tables reports.python_script",
    "reports.workbook": "reports.workbooks.workbook",
    "reports.worksheet": "reports.workbooks.worksheet",
    "tables.archive": "tables.formats.xlsx_ods",
    "tables.cells": "tables.meaning.cell_forms",
    "tables.columns": "tables.structure.columns",
    "tables.decimals": "tables.structure.decimal_mark",
    "tables.drifts": "tables.kinds.drift",
    "tables.grid": "tables.formats.cells",
    "tables.headers": "tables.structure.headers",
    "tables.kinds": "tables.reader",
    "tables.layout.account": "tables.structure.account",
    "tables.layout.cell_forms": "tables.meaning.cell_forms",
    "tables.layout.choices": "tables.structure.choices",
    "tables.layout.columns": "tables.structure.columns",
    "tables.layout.decimal_mark": "tables.structure.decimal_mark",
    "tables.layout.headers": "tables.structure.headers",
    "tables.layout.leftovers": "tables.structure.leftovers",
    "tables.layout.notes": "tables.structure.notes",
    "tables.layout.odd_rows": "tables.structure.odd_rows",
    "tables.layout.pdf_paste": "tables.structure.reshaping.pdf_paste",
    "tables.layout.roles": "tables.meaning.roles",
    "tables.layout.row_tests": "tables.structure.row_stresses",
    "tables.layout.rows": "tables.structure.rows",
    "tables.layout.stress_tests": "tables.meaning.stress_names",
    "tables.layout.table": "tables.structure.table",
    "tables.layout.totals": "tables.structure.totals",
    "tables.layout.units": "tables.meaning.units",
    "tables.layout.vocabulary": "tables.meaning.vocabulary",
    "tables.legacy": "tables.formats.xls",
    "tables.lives": "tables.kinds.life_data",
    "tables.lots": "tables.kinds.life_tests",
    "tables.numerals": "tables.formats.numerals",
    "tables.profiles": "tables.kinds.mission_profile",
    "tables.rows": "tables.structure.rows",
    "tables.sources": "tables.formats.loading",
    "tables.stresses": "tables.kinds.stresses",
    "tables.table": "tables.structure.table",
    "tables.text": "tables.formats.delimited_text",
    "tables.units": "tables.meaning.units",
    "tables.workbook": "tables.formats.workbook",
    "widgets.cell_names": "widgets.tables.cell_names",
    "widgets.controls": "widgets.views.controls",
    "widgets.example_values": "widgets.panel_inputs",
    "widgets.handover": "widgets.links",
    "widgets.grid": "widgets.views.grid",
    "widgets.html_widget": "widgets.views.html_widget widgets.views.script_widget",
    "widgets.keeper": "widgets.kept.keeper",
    "widgets.kept_inputs": "widgets.kept.inputs",
    "widgets.kept_panels": "widgets.kept.panels",
    "widgets.notebook_output": "widgets.kept.notebook_output",
    "widgets.panel_view": "widgets.views.panel_view",
    "widgets.table_control": "widgets.views.table_control",
    "widgets.table_field": "widgets.tables.table_field",
    "widgets.upload": "widgets.views.upload",
}
# A released name that has changed, by today's home of its module. One that went to another module has its path.
RENAMED = {
    "methods.acceleration.factor": {"SAME_MECHANISM": "methods.acceleration.grounds.SAME_MECHANISM"},
    "methods.acceleration.voltage_credit": {
        "MOST_CREDIT": "methods.laws.voltage_law.MOST_CREDIT",
        "OVERDRIVE": "methods.laws.voltage_law.OVERDRIVE",
    },
    "methods.burn_in.plan": {"meets": "is_within"},
    "methods.life.engine.confidence_limits": {"CONFIDENCE": "methods.life.arguments.CONFIDENCE"},
    "methods.life.engine.fit_inputs": {"Problem": "FitInputs"},
    "methods.life.engine.likelihood": {"Rows": "Lives"},
    "methods.life.fit_grounds": {"listed": "core.phrases.listed", "quoted": "core.phrases.quoted"},
    "methods.life.in_use.use_conditions": {
        "longest_in_use": "methods.life.in_use.findings.longest_in_use",
        "stress_gap": "methods.life.in_use.findings.stress_gap",
    },
    "methods.qualification.wording": {"Verdict": "PlanVerdict"},
    "tables.meaning.vocabulary": {"Words": "Phrases"},
    "tables.structure.table": {"Table": "SourceTable"},
    "widgets.links": {"Handover": "Link"},
    "widgets.panel_inputs": {"ExampleValues": "Examples", "Snapshot": "State"},
}


def _homes(module: str) -> list[ModuleType]:
    homes = {home: import_module(f"relnb.{home}") for home in HOMES.get(module.removeprefix("relnb."), "").split()}
    for path, home in homes.items():
        for old, new in RENAMED.get(path, {}).items():
            elsewhere, _, name = new.rpartition(".")
            setattr(home, old, getattr(import_module(f"relnb.{elsewhere or path}"), name))
    return list(homes.values())


def _find(module: str, name: str) -> Any:
    for home in () if name.startswith("__") else _homes(module):
        if hasattr(home, name):
            return getattr(home, name)
    raise AttributeError(f"module {module!r} has no attribute {name!r}")


def names_that_left(package: str) -> Callable[[str], Any]:
    """The `__getattr__` of a package that still exists, for the names that it once held."""

    def find(name: str) -> Any:
        if name.isidentifier() and find_spec(f"{package}.{name}"):
            return import_module(f"{package}.{name}")
        return _find(package, name)

    return find


class _Importer(MetaPathFinder, Loader):
    def find_spec(self, name: str, path: object, target: object = None) -> ModuleSpec | None:
        old = name.removeprefix("relnb.")
        is_package = any(path.startswith(f"{old}.") for path in HOMES)
        is_ours = name.startswith("relnb.") and (is_package or old in HOMES)
        return ModuleSpec(name, self, is_package=is_package) if is_ours else None

    def exec_module(self, module: ModuleType) -> None:
        homes = _homes(module.__name__)
        if len(homes) == 1:  # The very same module, so that a change made through one name shows through both.
            sys.modules[module.__name__] = homes[0]
            return
        for home in homes:
            vars(module).update({name: value for name, value in vars(home).items() if not name.startswith("__")})


def install() -> None:
    """Last in line, so it is asked only for a module that no longer exists."""
    sys.meta_path.append(_Importer())
