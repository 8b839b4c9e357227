"""Running one command on one case, and keeping the few numbers that a sweep needs of it."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from beamhole.model.beam import Beam
from beamhole.model.case import Case
from beamhole.model.findings import Severity
from beamhole.model.loads import Loading, consistent
from beamhole.model.method import Method
from beamhole.model.plates import Panel, Plate
from beamhole.model.units import unit_system
from beamhole.reading.case_file import as_case
from beamhole.reporting.document import findings_in
from beamhole.reporting.plain import plain
from beamhole.studies.buckle.command import buckle
from beamhole.studies.check.command import check
from beamhole.studies.check.run import worst_first
from beamhole.studies.check.verdict import what_governs
from beamhole.studies.collapse.command import collapse
from beamhole.studies.collapse.comparing import Yardstick, compared_at_each_hole
from beamhole.studies.methods import evaluate, our_methods
from beamhole.studies.models import deciding_value
from beamhole.studies.sweep.cases.run import OK, MethodResult, Settings
from beamhole.studies.verify.command import verify

FORMULAS = "formulas"
"""The key of `check`'s formulas, taken together."""
_OF_ONE_METHOD = ("flagged", "no_value", "method")


class Solved(NamedTuple):
    """What the store keeps. `basis` is all that is needed to judge any further method later."""

    value: float | None
    fe: Mapping[str, Any]
    converged: bool
    theories: Mapping[str, MethodResult] = {}
    basis: Any = None


def _loading(case: Case, load: int) -> Loading:
    return consistent(case.loads[load], unit_system(case.units))


def peaks_by(methods: Sequence[Method], case: Case, basis: Any) -> dict[str, MethodResult]:
    """At the hole and under the load that give the finite elements their greatest peak."""
    assert isinstance(case.subject, Beam)
    hole, load, peak = basis
    results = {}
    for key, estimate in evaluate(methods, case.subject, hole, _loading(case, load))[0].items():
        value = estimate.value_or_none
        ratio = abs(value / peak) if peak and value is not None else None
        results[key] = MethodResult(value, ratio, flags=estimate.flags)
    return results


def loads_by(methods: Sequence[Method], case: Case, basis: Any) -> dict[str, MethodResult]:
    """Each method at the hole where it is judged, or else at its weakest."""
    assert isinstance(case.subject, Beam)
    load, yardstick = basis[0], Yardstick(*basis[1])
    by_hole = compared_at_each_hole(case.subject, _loading(case, load), yardstick, methods)
    results = {}
    for method in methods:
        found = [each.by_method[method.key] for each in by_hole if method.key in each.by_method]
        if found:
            estimate, ratio, not_judged = min(
                found,
                key=lambda each: (bool(each.not_judged), each.estimate.failed, each.estimate.value),
            )
            ratio = None if not_judged else ratio
            results[method.key] = MethodResult(
                estimate.value_or_none, ratio, estimate.mode, estimate.flags, not_judged
            )
    return results


def _verified_beam(result: Any) -> Solved:
    def size(row: Any) -> float:
        peak = deciding_value(row.fe).peak
        return float("inf") if peak is None else abs(peak)

    row = max(result.results, key=size)
    peak, cells = deciding_value(row.fe).peak, {"hole": row.hole, "load": row.load}
    for model, fe in row.fe.items():
        cells |= {f"fe_{model}": fe.peak, f"fe_{model}_error": fe.error}
    basis = row.hole, row.load, peak
    theories = peaks_by(our_methods("peak"), result.case, basis)
    peaks = [fe for each in result.results for fe in each.fe.values()]
    converged = result.ok and all(fe.converged for fe in peaks)
    return Solved(peak, {"peak": peak, **cells}, converged, theories, basis)


def _verified_plate(result: Any) -> Solved:
    row = max(result.results, key=lambda row: abs(row.fe.peak))
    cells = {"peak": row.fe.peak, "error": row.fe.error, "load": row.load}
    cells["concentration_factor"] = row.fe.concentration_factor
    theories = {
        key: MethodResult(each.peak, each.ratio, flags=each.flags)
        for key, each in row.theories.items()
    }
    return Solved(row.fe.peak, cells, row.fe.converged, theories)


def _verified_mesh(result: Any) -> Solved:
    """Its `peak` is the stress of greatest size at any probe."""
    cells: dict[str, float] = {}
    for i, probe in enumerate(result.probes):
        names = (f"probe{i}_{name}" for name in ("ux", "uy", "xx", "yy", "xy", "error"))
        cells |= zip(names, (*probe.displacement, *probe.stress, probe.stress_error), strict=True)
    peak = max((each for probe in result.probes for each in probe.stress), key=abs, default=None)
    return Solved(peak, {"peak": peak, **cells}, all(probe.converged for probe in result.probes))


def _verified(result: Any) -> Solved:
    if isinstance(result.case.subject, Beam):
        return _verified_beam(result) if result.results else Solved(None, {}, True)
    is_plate = isinstance(result.case.subject, Plate)
    return _verified_plate(result) if is_plate else _verified_mesh(result)


def _checked(result: Any) -> Solved:
    worst, rows = worst_first(result.results)[0], result.results
    by_formulas = max(rows, key=lambda row: row.utilisation)
    by_fe = [row.fe_utilisation for row in rows]
    utilisation = None if None in by_fe else max(by_fe)
    cells = {
        "passes": result.ok,
        "utilisation": utilisation and max(utilisation, by_formulas.utilisation),
        "fe_utilisation": utilisation,
        "buckling_factor": min((row.buckling.factor for row in rows if row.buckling), default=None),
        "hole": worst.hole,
        "load": worst.load,
        "governs": what_governs(result._run.elastic, worst),
    }
    line = by_formulas.lines[by_formulas.governing]
    ratio = by_formulas.utilisation / utilisation if utilisation else None
    theories = {FORMULAS: MethodResult(by_formulas.utilisation, ratio, line.part, line.flags)}
    peaks = [fe for row in result.verification for fe in row.fe.values() if fe.peak is not None]
    return Solved(utilisation, cells, all(fe.converged for fe in peaks), theories)


def _buckled(result: Any) -> Solved:
    """A case in which nothing buckles has no load factor."""
    row = min(result.results, key=lambda row: row.factors[0] if row.factors else float("inf"))
    factor, mode = (row.factors[0], row.modes[0]) if row.factors else (None, "none")
    hole = row.holes[0][0] if row.factors and row.holes[0] else None
    cells = {
        "load_factor": factor,
        "mode": mode,
        "error": row.error,
        "hole": hole,
        "load": row.load,
    }
    return Solved(factor, cells, all(each.converged for each in result.results))


def _collapsed_panel(result: Any, shell: bool) -> Solved:
    """The load factor is the panel's shear. Only the shell finds that at collapse."""
    (strength,) = result.results
    fe = {f"buckling_shear_{edges}": shear for edges, shear in strength.fe.buckling_shear.items()}
    factor, converged = None, strength.fe.converged
    if shell:
        (governing,) = result.governing
        factor, converged = governing.load_factor, governing.converged
        fe = {"load_factor": factor, "mode": governing.mode, "error": governing.error, **fe}
    theories = {
        key: MethodResult(each.shear, flags=each.flags) for key, each in strength.theories.items()
    }
    for key, theory in theories.items():
        if factor and not result._run.gives_way_in_a_panel:
            theories[key] = replace(theory, not_judged="the girder gives way before its panels do")
        elif factor and key == "solid_web":
            theories[key] = replace(theory, not_judged="it is for the web without its hole")
        elif factor and theory.value:
            theories[key] = replace(theory, ratio=theory.value / factor)
    return Solved(factor, fe, converged, theories)


def _collapsed_plate(result: Any) -> Solved:
    """The load factor is that on the greatest tension, or without any the tension at collapse."""
    (strength,) = result.results
    scale = max((abs(load.tension) for load in result.case.loads), default=0) or 1
    factor = strength.fe.tension and strength.fe.tension / scale
    cells = {"load_factor": factor, "mode": "net_section", "error": strength.fe.error}
    theories = {
        key: MethodResult(each.tension / scale, each.ratio)
        for key, each in strength.theories.items()
    }
    return Solved(factor, cells, strength.fe.converged, theories)


def _collapsed(result: Any, shell: bool) -> Solved:
    if isinstance(result.case.subject, Panel):
        return _collapsed_panel(result, shell)
    if isinstance(result.case.subject, Plate):
        return _collapsed_plate(result)
    run = result._run
    load = min(range(len(run.paths)), key=lambda j: run.governing[j].load_factor or 0)
    governing, buckling = run.governing[load], run.buckling[load]
    cells = {
        "load_factor": governing.load_factor,
        "mode": governing.mode,
        "error": run.paths[load].error,
        "hole": governing.hole,
        "load": load,
        "buckling_factor": buckling.factors[0] if buckling and buckling.factors else None,
    }
    if shell:
        cells["limit"] = governing.limit
    basis = load, tuple(run.yardsticks[load])
    theories = loads_by(our_methods("load_factor"), result.case, basis)
    return Solved(
        governing.load_factor, cells, all(path.converged for path in run.paths), theories, basis
    )


def _run(settings: Settings, case: Case) -> tuple[Any, Solved]:
    given = {"tol": settings.tol, "flanges": settings.flanges}
    options: dict[str, Any] = {key: value for key, value in given.items() if value is not None}
    result: Any
    match settings.run:
        case "verify":
            result = verify(case, solid=settings.solid, jobs=1, **options)
            return result, _verified(result)
        case "check":
            result = check(case, solid=settings.solid, jobs=1, **options)
            return result, _checked(result)
        case "buckle":
            result = buckle(case, modes=1, jobs=1, **options)
            return result, _buckled(result)
    result = collapse(case, shell=settings.shell, jobs=1, **options)
    return result, _collapsed(result, settings.shell)


def solve_case(settings: Settings, data: Mapping[str, Any]) -> dict[str, Any]:
    """As plain data. The warnings are the command's own, but for those on a single method."""
    result, solved = _run(settings, as_case(data))
    doubts = [
        (finding.code, finding.text)
        for finding in findings_in(result._blocks())
        if finding.severity is Severity.WARNING or finding.code == "greater_elsewhere"
        if finding.code not in _OF_ONE_METHOD
    ]
    status = OK
    if not solved.converged:
        status = (
            "not converged"
            if solved.value is not None
            else "no answer: the finite elements stalled, or the peak is unbounded"
        )
    return plain(solved) | {"status": status, "warnings": [*dict.fromkeys(doubts)]}
