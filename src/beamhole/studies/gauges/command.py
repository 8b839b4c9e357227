"""`gauges`: what stresses did the test measure?"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace

from beamhole.analytic.strain_gauges import CONFIDENCES
from beamhole.model.beam import Beam
from beamhole.model.case import Case
from beamhole.model.checks import finite, one_of, positive, tolerance
from beamhole.model.errors import InputError, bad_value, located
from beamhole.model.findings import flagged, input_warnings, without_effect
from beamhole.model.gauges import POSITIONS, Gauge, Readings
from beamhole.model.material import Material, known_modulus
from beamhole.model.paths import PathLike, as_path
from beamhole.model.units import system_name
from beamhole.reading.case_file import CaseLike, as_case
from beamhole.reading.channel_names import spelled_as
from beamhole.reading.gauge_tables import TableOptions, read_layout, read_readings
from beamhole.reporting.wording import given
from beamhole.studies.gauges.doubts import doubts_about, gauge_flags
from beamhole.studies.gauges.fits import fit_channel, gauge_stress
from beamhole.studies.gauges.predictions import Measurement, measurements
from beamhole.studies.gauges.result import Gauges
from beamhole.studies.gauges.run import Reduction
from beamhole.studies.models import models_to_run
from beamhole.studies.options import TOLERANCE, job_count
from beamhole.studies.plane_limits import plane_limits
from beamhole.studies.verify.result import BeamVerification
from beamhole.studies.verify.run import compare


def _dropped_loads(
    names: Sequence[str], readings: Mapping[str, Readings]
) -> dict[tuple[str, str], set[float]]:
    """The loads to leave out, by channel and position."""
    dropped: dict[tuple[str, str], set[float]] = defaultdict(set)
    for name in names:
        reading, _, last = name.rpartition("@")
        positions = [last] if last in POSITIONS else POSITIONS
        channel, _, typed_load = (reading if last in POSITIONS else name).rpartition("@")
        channel = spelled_as(
            channel, [key for table in readings.values() for key in table.channels]
        )
        matches = [
            (position, load)
            for position, table in readings.items()
            if position in positions and channel in table.channels
            for load in table.loads
            if typed_load.strip() in (given(load), str(load))
        ]
        if not matches:
            mend = "there is no such reading; give CHANNEL@LOAD or CHANNEL@LOAD@inverted."
            raise bad_value("drop", name, mend)
        for position, load in matches:
            dropped[channel, position].add(load)
    return dropped


def _beam_to_compare(case: Case, layout: PathLike | None, at_load: float | None) -> Beam:
    beam = case.subject
    if not isinstance(beam, Beam) or not beam.holes or layout is None or at_load is None:
        raise InputError(
            "case: a comparison needs a beam with holes, a --layout of the gauges, and "
            "--at-load, the test load that causes the case's first load."
        )
    return beam


def _units(units: str | None, beam: Beam | None) -> str | None:
    units = units and system_name("units", units)
    if beam and beam.units and units and units != beam.units:
        raise bad_value(
            "units", units, f"the case is in {beam.units} units; use one system for both."
        )
    return units or (beam.units if beam else units)


def _elastic_constants(
    steel: Material, modulus: float | None, nu: float | None, units: str | None
) -> tuple[float, float]:
    """E and ν as given, or else those of `steel`."""
    if modulus is not None:
        steel = replace(steel, E=positive("modulus", modulus))
    if nu is not None:
        steel = replace(steel, nu=nu)
    modulus = known_modulus(steel, units)
    if modulus is None:
        raise InputError("modulus is missing: give --modulus, or --units US or SI to use steel's.")
    return modulus, steel.nu


def _read_positions(
    paths: Sequence[PathLike | None],
    placed: Sequence[Gauge],
    only_placed: bool,
    options: TableOptions,
) -> tuple[dict[str, Readings], list[str]]:
    """The readings of the upright and the inverted table by position, and notes on them."""
    readings: dict[str, Readings] = {}
    notes = []
    known = [channel for gauge in placed for channel in gauge.channels]
    for position, path in zip(POSITIONS, paths, strict=True):
        if path is None:
            continue
        tables, remarks = read_readings(
            as_path("readings", path), position, known, only_placed, options
        )
        if twice := set(tables) & set(readings):
            mend = f"both tables hold {twice.pop()} readings; give each position once."
            raise bad_value("inverted", str(path), mend)
        readings |= tables
        notes += remarks
        known += [channel for table in tables.values() for channel in table.channels]
    return readings, notes


def _with_unplaced_channels(placed: list[Gauge], readings: Mapping[str, Readings]) -> list[Gauge]:
    """Each channel that belongs to no gauge becomes a single gauge."""
    used = {channel for gauge in placed for channel in gauge.channels}
    channels = dict.fromkeys(channel for table in readings.values() for channel in table.channels)
    for channel in sorted(used):
        one_of("rosette's channel", channel, channels)
    return placed + [Gauge(channel, (channel,)) for channel in channels if channel not in used]


def gauges(
    readings: PathLike,
    *,
    inverted: PathLike | None = None,
    layout: PathLike | None = None,
    rosettes: Sequence[Sequence[str]] = (),
    case: CaseLike | None = None,
    at_load: float | None = None,
    units: str | None = None,
    modulus: float | None = None,
    nu: float | None = None,
    confidence: float = 0.9,
    drop: Sequence[str] = (),
    flanges: str = "both",
    tol: float = TOLERANCE,
    jobs: int | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    load_column: str | None = None,
) -> Gauges:
    """Reduce a table of loads and microstrains to stresses, by Chan's (1975) method.

    `inverted` is a second table for the beam turned over. `layout` is a table of the gauges and
    their places, and `rosettes` are more, as three channels each. Stresses are given at the test
    load `at_load`; with a `case`, its first load must be what that load causes. `drop` names
    readings to leave out, as "CHANNEL@LOAD". `load_column` names the load's column, where its
    name and unit do not tell it from the rest.
    """
    models, tol, jobs = models_to_run(flanges), tolerance(tol), job_count(jobs)
    if confidence not in CONFIDENCES:
        mend = f"give one of {', '.join(map(str, CONFIDENCES))}."
        raise bad_value("confidence", confidence, mend)
    tested = None if case is None else as_case(case)
    beam = None if tested is None else _beam_to_compare(tested, layout, at_load)
    units = _units(units, beam)
    modulus, nu = _elastic_constants(beam.material if beam else Material(), modulus, nu, units)
    load = finite("at_load", 1.0 if at_load is None else at_load)

    options = TableOptions(units, encoding, decimal, load_column)
    placed: list[Gauge] = []
    notes: list[str] = []
    if layout is not None:
        placed, notes = read_layout(as_path("layout", layout), options)
    placed += [Gauge("/".join(channels), tuple(channels)) for channels in rosettes]
    tables, table_notes = _read_positions([readings, inverted], placed, bool(layout), options)
    placed = _with_unplaced_channels(placed, tables)

    dropped = _dropped_loads(drop, tables)
    fits = tuple(
        fit_channel(channel, position, table, dropped[channel, position], confidence)
        for position, table in tables.items()
        for channel in table.channels
    )
    stresses = tuple(gauge_stress(gauge, fits, load, modulus, nu) for gauge in placed)
    warnings = (
        *input_warnings(notes + table_notes),
        *gauge_flags(stresses, fits),
        *doubts_about(fits, tables, load),
    )
    run = Reduction(units, load, confidence, tables, fits, stresses, (), warnings, None)
    if tested is None or beam is None:
        typed = {"--flanges": flanges != "both", "--tol": tol != TOLERANCE}
        reason = "there is no --case to solve"
        unused = [without_effect(option, reason) for option in typed if typed[option]]
        return Gauges.of(run, None)._warning_of(unused)

    first_load = as_case(tested, tested.loads[0])
    solved = compare(beam, first_load.loads, models, tol, jobs)
    comparison: list[Measurement] = []
    for gauge, stress in zip(placed, stresses, strict=True):
        with located(f"{layout}: gauge {gauge.id}: "):
            comparison += measurements(solved, gauge, stress)
    gauges_own = {flag for stress in stresses for flag in stress.flags}
    flags = dict.fromkeys(
        flag for row in comparison for flag in row.flags if flag not in gauges_own
    )
    warnings += (*(flagged("Predicted", flag) for flag in flags), *input_warnings(tested.notes))
    warnings += tuple(plane_limits(beam, models))
    run = replace(run, comparison=tuple(comparison), warnings=warnings, solved=solved)
    return Gauges.of(run, BeamVerification(first_load, solved))
