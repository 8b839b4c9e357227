"""`collapse --shell` as a user meets it. The suite holds its long cases to CalculiX."""

import math
import re
import signal
import subprocess
import sys
from dataclasses import replace
from xml.etree import ElementTree

import pytest

import beamhole as bh
from beamhole.fem.shell.paths import at_strain_limit
from beamhole.fem.shell_beam import buckling
from beamhole.fem.shell_beam import collapse as shell_collapse
from beamhole.fem.solvers import past_the_peak
from beamhole.fem.solvers.load_path import LoadStep
from beamhole.studies import methods

STEEL = bh.Material(fy=355)
BEAM = bh.Beam(bh.Section(400, 150, 12, 6), [bh.Circle(240, x=400)], material=STEEL, units="SI")
SPAN = bh.Span(1200, point_loads=[bh.PointLoad(750, 100)])
STRUT = bh.Beam(bh.Section(100, 40, 6, 6), material=STEEL, units="SI")


@pytest.fixture(scope="module")
def result():
    return bh.collapse(BEAM, SPAN, shell=True)


def test_the_shell_alone_governs_at_the_first_peak_of_its_path(result):
    (governing,) = result.to_dict()["governing"]
    curve = result.load_deflection()["perfectly_plastic"]
    assert (governing["model"], governing["limit"], governing["hole"]) == ("shell", "peak", 0)
    assert governing["load_factor"] == curve[:, 1].max() > curve[-1, 1]
    assert governing["error"] < 0.02
    assert "at_strain_limit" in governing
    assert result[0].theories["four_hinge"].ratio == pytest.approx(
        result[0].theories["four_hinge"].load_factor / governing["load_factor"]
    )


def test_a_finding_that_en_1993_1_13_is_unsafe_says_what_it_rests_on(monkeypatch):
    monkeypatch.setattr(methods, "BAND", -0.9)  # so that every method is called unsafe
    words = " ".join(str(bh.collapse(BEAM, SPAN, shell=True, imperfection=2)).split())
    assert words.count("rests on buckling curve a") == 1


def test_it_states_its_imperfection(result):
    assert "imperfection is 1.88 mm" in str(result)  # (400 − 24) / 200
    assert "our own convention" in " ".join(str(result).split())


def test_the_plane_model_is_higher_and_points_to_the_shell(result):
    plane = bh.collapse(BEAM, SPAN)
    assert plane.governing[0].load_factor > 1.03 * result.governing[0].load_factor
    assert any("--shell" in text for text in plane.warnings)


def test_paraview_can_play_the_steps_and_the_page_turn_the_beam(result, tmp_path):
    import meshio

    page = result.write(tmp_path)[-1].read_text("utf-8")
    steps = [
        each.get("file") for each in ElementTree.parse(tmp_path / "shell_load0.pvd").iter("DataSet")
    ]
    assert len(steps) == len(result.load_deflection()["perfectly_plastic"]) - 1
    first, last = (meshio.read(tmp_path / steps[i]).point_data for i in (0, -1))
    assert last["plastic_strain"].max() > 10 * first["plastic_strain"].max()
    assert '"mesh3d"' in page


@pytest.mark.parametrize("field", [None, "buckled_shape"])
def test_it_can_be_viewed(result, tmp_path, field):
    view = bh.view(result, field=field, save=tmp_path / "beam.glb")
    assert view.to_dict()["field"].startswith("buckled shape" if field else "plastic strain")
    assert "Deformed" in view.to_dict()["caption"]


def test_a_slender_strut_lies_between_perrys_load_and_eulers():
    area, inertia = 2 * 40 * 6 + 94 * 6, 6 * 40**3 / 6 + 94 * 6**3 / 12
    euler, squash = math.pi**2 * 200 * inertia / 1000**2, 0.355 * area
    half_sum = (squash + euler * (1 + 2 * 20 * area / inertia)) / 2
    first_yield = half_sum - math.sqrt(half_sum**2 - squash * euler)
    result = bh.collapse(STRUT, bh.Span(1000, axial=-1, bracing=[]), shell=True)
    assert first_yield < result.governing[0].load_factor < 1.06 * first_yield < euler
    assert "the unbraced length over 500" in " ".join(str(result).split())


def test_a_tie_that_hardens_gives_its_load_at_the_strain_limit():
    tie = replace(STRUT, material=bh.Material(fy=355, hardening=2000))
    (governing,) = bh.collapse(tie, bh.Span(250, axial=1), shell=True).governing
    even_stress = (355 + 2000 * 0.05) / (1 + 2000 / 200_000)
    stress = 1000 * governing.load_factor / (2 * 40 * 6 + 94 * 6)
    assert governing.limit == "strain_limit"
    assert governing.load_factor == governing.at_strain_limit
    assert (355 + even_stress) / 2 < stress < even_stress  # the strain is greater by the stiffeners


def test_a_hybrid_tie_yields_each_plate_at_its_own_stress(one_mesh):
    steel = bh.Material(fy_web=235, fy_flange=460)
    tie = replace(STRUT, section=bh.Section(100, 80, 8, 4), material=steel)
    (governing,) = bh.collapse(tie, bh.Span(400, axial=1), shell=True).governing
    assert governing.load_factor == pytest.approx(0.460 * 2 * 80 * 8 + 0.235 * 92 * 4, 0.01)


def test_only_solved_states_are_quoted_past_a_jump():
    def step(factor, strain):
        return LoadStep(factor, 0, None, None, None, strain)

    rising = step(2.0, 0.04), step(2.2, 0.06)
    jumping = step(2.23, 0.01), step(1.56, 0.09)
    assert (at_strain_limit(rising), at_strain_limit(jumping)) == (pytest.approx(2.1), None)


def test_a_late_peak_is_not_lost_on_a_finer_mesh(monkeypatch):
    """At these sharp corners the peak moves from 8% strain to past 10% as the mesh is refined."""
    monkeypatch.setattr(shell_collapse, "LADDER", shell_collapse.LADDER[:2])
    section, steel = bh.Section(500, 227, 11.4, 8.86), bh.Material(fy=355, hardening=2000)
    beam = bh.Beam(section, [bh.Rectangle(500, 265, 0, x=650)], material=steel, units="SI")
    span = bh.Span(1286, point_loads=[bh.PointLoad(1286, 100)], supports="cantilever")
    result = bh.collapse(beam, span, shell=True, imperfection=2.7)
    (governing,) = result.governing
    assert governing.limit == "peak"
    assert governing.load_factor > 1.03 * governing.at_strain_limit
    assert any("So late a peak may be too high" in text for text in result.warnings)
    assert any("slowly at sharp corners" in text for text in result.warnings)

    words = " ".join(str(result).split())
    assert "but may carry less than so late a peak" in str(result).splitlines()[0]
    quoted = re.search(r"solved past 5% strain, at \S+, carries (\S+)\.", words)[1]
    (curve,) = result.load_deflection().values()
    assert quoted in [f"{factor:.3f}" for factor in curve[:, 1]]


def test_residual_stresses_weaken_a_stocky_strut(one_mesh):
    span = bh.Span(600, axial=-1, bracing=[], imperfection=1.2)
    rolled = replace(STRUT, material=bh.Material(fy=355, residual_stress=150))
    plain, weaker = (bh.collapse(b, span, shell=True).governing[0].reached for b in (STRUT, rolled))
    assert 0.8 * plain < weaker < 0.98 * plain


def test_two_close_modes_are_both_tried_and_the_least_is_given(one_mesh, examples):
    data = bh.collapse(examples / "girder_cp2.toml", shell=True, imperfection=3).to_dict()
    (trials,) = data["imperfections"]
    assert [trial["buckling_mode"] for trial in trials] == [0, 1]
    assert data["governing"][0]["load_factor"] == min(trial["load_factor"] for trial in trials)
    assert not data["governing"][0]["converged"]


def test_both_signs_are_tried_where_the_sign_matters(monkeypatch):
    """A strut with wide, unequal flanges buckles in the plane of its web."""
    monkeypatch.setattr(buckling, "_LADDER", ((4.0, 3),))
    monkeypatch.setattr(shell_collapse, "LADDER", ((4.0, 3),))
    section = bh.Section(40, 100, 5, 8, bottom_flange_width=60)
    span = bh.Span(900, axial=-1, imperfection=1.8)
    (trials,) = bh.collapse(replace(STRUT, section=section), span, shell=True).to_dict()[
        "imperfections"
    ]
    assert [(trial["kind"], trial["size"]) for trial in trials] == [
        ("flexural", 1.8),
        ("flexural", -1.8),
    ]
    assert trials[0]["load_factor"] != pytest.approx(trials[1]["load_factor"], 0.005)


def test_a_path_that_stalls_is_called_a_lower_bound(one_mesh, monkeypatch, result):
    monkeypatch.setattr(past_the_peak, "MOST_ATTEMPTS", 1)
    stalled = bh.collapse(BEAM, SPAN, shell=True)
    (governing,) = stalled.governing
    assert not stalled.ok
    assert (governing.load_factor, governing.limit) == (None, "stalled")
    assert 0 < governing.reached < result.governing[0].load_factor
    assert "lower bound" in str(stalled).splitlines()[0]


def test_progress_rises_to_its_total(one_mesh):
    seen = []
    bh.collapse(BEAM, SPAN, shell=True, progress=lambda *counts: seen.append(counts))
    done = [count for count, _ in seen]
    assert done == list(range(len(seen)))
    assert [count == total for count, total in seen] == [False] * (len(seen) - 1) + [True]


def test_ctrl_c_stops_it_cleanly(examples, tmp_path):
    case, options = (
        examples / "girder_cp2.toml",
        ["--shell", "--tol", "0.006", "--out", tmp_path / "out"],
    )
    with subprocess.Popen(
        [sys.executable, "-m", "beamhole", "collapse", case, *options],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        assert process.stderr.readline().startswith("Following the load")
        process.send_signal(signal.SIGINT)
        out, err = process.communicate()
    assert (process.returncode != 0, out, "Traceback" in err) == (True, "", False)
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize(("cause", "code"), [("KeyboardInterrupt()", 130), ("ValueError()", 1)])
def test_ctrl_c_inside_a_kernel_is_no_crash_but_another_fault_there_is(cause, code):
    """Numba's kernels raise this chain of errors when a signal comes while they run."""
    script = f"""
from beamhole.cli import main
def app(prog_name):
    inner = SystemError()
    inner.__cause__ = {cause}
    raise SystemError from inner
main.app = app
main.run()
"""
    ran = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, check=False
    )
    assert (ran.returncode, "Traceback" in ran.stderr) == (code, code == 1)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (["--imperfection", 3], "add --shell"),
        (["--export", "a.inp"], "--shell"),
        (["--shell", "--imperfection", -1], "imperfection"),
        (["--shell", "--tol", 0.001], "tol"),
    ],
)
def test_bad_options_are_refused(cli, examples, options, words):
    ran = cli("collapse", examples / "cellular_posts.toml", *options)
    assert ran.code == 2
    assert words in ran.err
