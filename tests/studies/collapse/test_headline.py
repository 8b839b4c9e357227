import re
from dataclasses import replace

import pytest

import beamhole as bh
from beamhole.reporting.document import as_markdown
from beamhole.studies.collapse import report


def test_the_first_line_says_when_the_span_buckles_as_a_column_before_it_yields():
    """Euler: π² × 210,000 × 231.3e6 / 24,000² is 832 kN, or 0.925 of the force."""
    section = bh.Section.named("IPE 400", units="SI", fillets=True)
    beam = bh.Beam(section, [bh.Circle(150, x=6000)], material=bh.Material(210_000, fy=355))
    span = bh.Span(12_000, supports="cantilever", axial=-900)
    result = bh.collapse(beam, span, tol=0.2)
    first_line = str(result).splitlines()[0]
    assert first_line.startswith("The beam buckles ")
    assert float(first_line.partition("at or before ")[2].split()[0]) < 0.926

    barely_carried = replace(span, axial=-900 * result.governing[0].load_factor / 1.001)
    assert str(bh.collapse(beam, barely_carried, tol=0.2)).startswith("The beam buckles ")


def test_the_working_of_a_plain_span_has_its_axial_force():
    """With the neutral axis in the web, M_u = M_p − N_u² / (4 w f_y)."""
    beam = bh.Beam(
        bh.Section(400, 180, 13.5, 8.6), [bh.Circle(60, x=600)], material=bh.Material(fy=355)
    )
    result = bh.collapse(beam, bh.Span(8000, uniform_load=12.5, axial=2e5), tol=0.2)
    factor = result.governing[0].load_factor
    plastic_moment = 355 * (180 * 13.5 * 386.5 + 8.6 * 373**2 / 4)
    assert factor * 1e8 == pytest.approx(plastic_moment - (factor * 2e5) ** 2 / (4 * 8.6 * 355))
    working = as_markdown([*report._plain_span_working(result._run)])
    (shown,) = re.findall(r"load factor .*\| ([\d.]+) \|", working)
    assert float(shown) == pytest.approx(factor, 1e-4)
