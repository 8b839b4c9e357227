"""Decks of the strip that `pull` describes."""

import numpy as np
import pytest

import beamhole as bh
from beamhole.meshes.files import read_mesh

POINTS = {1: (0, 0), 2: (2, 0), 3: (4, 0), 4: (0, 1), 5: (2, 1), 6: (4, 1)}
GRIDS = "".join(f"GRID,{i},,{x}.,{y}.\n" for i, (x, y) in POINTS.items())
QUADS = "CQUAD4,1,1,1,2,5,4\nCQUAD4,2,2,2,3,6,5\n"
STRIP = GRIDS + QUADS


def fixed(*fields, width=8):
    return f"{fields[0]:8}" + "".join(f"{field:>{width}}" for field in fields[1:]) + "\n"


def with_grid_6(cards):
    return STRIP.replace("GRID,6,,4.,1.\n", cards)


@pytest.mark.parametrize(
    "deck",
    [
        f"SOL 101\nINCLUDE 'gone.v'\nCEND\nTITLE = a, b\n  begin bulk\n{STRIP.lower()}enddata 1f",
        STRIP.replace(",", "\t"),
        with_grid_6("GRID,6,7,1.,-4.\nCORD2R,7,,0.,0.,0.,0.,0.,1.,+C\n") + "+C,0.,1.,0.\n",
        with_grid_6(fixed("GRID", 6, "", ".4+1", "10.-1") + "$ a comment\n\n"),
        with_grid_6("GRID    6               4.0000001.000000 $ no gap\n"),
        with_grid_6(fixed("GRID*", 6, "", "4.0D+00", "1.", width=16) + fixed("*", "0.", width=16)),
        with_grid_6("GRID*,6,,4.,1.,+A\n*A,0.\n"),
        with_grid_6("GRID,6,7,1.,-4.\nCORD2R,7,,0.,0.,0.,0.,0.,1.,+\n+,0.,1.,0.\n"),
        with_grid_6("GRID,6,7,1.,90.\nCORD2C,7,,4.,0.,0.,4.,0.,1.\n,5.,0.,0.\n"),
        with_grid_6("GRID,6,7,1.,90.,90.\nCORD2S,7,,4.,0.,0.,4.,0.,1.\n,5.,0.,0.\n"),
        with_grid_6(
            "GRID,6,8,0.,1.\nCORD2R,8,7,1.,0.,0.,1.,0.,1.\n,2.,0.,0.\n"
            "CORD2R,7,,3.,0.,0.,3.,0.,1.\n,4.,0.,0.\n"
        ),
        with_grid_6("GRID,6,7,2.,1.\nCORD1R,7,2,9,3\nGRID,9,,2.,0.,1.\n"),
        STRIP.replace("CQUAD4,2,2,2,3,6,5", "CQUAD4,2,,2,3,6,5,30.,0.\n,,,,,,"),
        STRIP.replace("CQUAD4,2,2,2,3,6,5", "CQUAD8,2,2,2,3,6,5,7\nGRID,7,,3."),
        STRIP.replace("CQUAD4,2,2,2,3,6,5", "CTRIA3,2,2,2,3,6,0.\nCTRIA6,3,2,2,6,5"),
    ],
)
def test_the_ways_of_writing_one_mesh_agree(saved, stretch, deck):
    assert stretch(saved("a.bdf", deck)) == pytest.approx(0.4)


def test_grdset_gives_the_system_of_a_blank_field(saved):
    deck = STRIP + "GRDSET,,7\nCORD2R,7,,5.,0.,0.,5.,0.,1.\n,6.,0.,0.\n"
    expected = np.array(list(POINTS.values())) + np.array([5, 0])
    assert read_mesh(saved("a.nas", deck)).mesh.points == pytest.approx(expected)


def test_an_include_may_run_over_two_lines(saved, stretch):
    saved("sub/grids.blk", GRIDS + "ENDDATA\n")
    deck = f"BEGIN BULK\ninclude 'sub/\n   grids.blk'\n{QUADS}ENDDATA\n"
    assert stretch(saved("a.dat", deck)) == pytest.approx(0.4)


@pytest.mark.parametrize(
    "deck",
    [
        STRIP + "PSHELL,1,1,5.\nPSHELL,2,1,1.\n",
        STRIP + "PSHELL,1,1,5.\n",
        STRIP.replace("1,1,1,2,5,4", "1,,1,2,5,4") + "PSHELL,1,1,5.\n",
        STRIP.replace("5,4\n", "5,4\n,,,5.,5.,5.,5.\n") + "PSHELL,1,1,9.\n",
        STRIP.replace("5,4\n", "5,4\n,,1,2.,2.,2.,2.\n") + "PSHELL,1,1,2.5\n",
        STRIP + "CQUAD4,3,3,1,2,5,4\nPSHELL,1,1,1.\nPSHELL,3,1,4.\n",
    ],
)
def test_the_near_half_is_five_times_as_thick(saved, pull, deck):
    assert pull(saved("a.bdf", deck)).probes[1].stress[0] == pytest.approx(2)


def test_thicknesses_are_in_the_files_unit(saved):
    path = saved("a.bdf", STRIP + "PSHELL,1,1,.02\nPSHELL,2,1,.01\n")
    assert read_mesh(path, scale=1000).thickness == pytest.approx([20, 10])


def test_a_property_is_a_group(saved, stretch):
    assert stretch(saved("a.bdf", STRIP + "CBAR,3,7,3,6,0.,0.,1."), end=7) == pytest.approx(0.4)


def test_a_pshell_may_ask_for_plane_strain(saved, stretch):
    path = saved("a.bdf", STRIP + "PSHELL,1,1,1.,-1\nPSHELL,2,1,1.,-1\n")
    assert stretch(path, nu=0.3) == pytest.approx(0.4 * (1 - 0.3**2))


@pytest.mark.parametrize(
    "cards",
    ["RBE2,9,3,12,6", "CROD,9,9,1,2\nPROD,9,1,5.", "CBUSH1D,9,9,1,2\nPBUSH1D,9,5.", "PCOMP,1"],
)
def test_stiffness_that_is_left_out_is_warned_of(saved, pull, codes, cards):
    assert "left_out" in codes(pull(saved("a.bdf", STRIP + cards)))


@pytest.mark.parametrize(
    ("deck", "words"),
    [
        (with_grid_6("GRID,6,7,4.,1.\n"), "line 6: no CORD1 or CORD2 card"),
        (with_grid_6("GRID,6,7,4.,1.\nCORD2R,7,7\n"), "by way of itself"),
        (with_grid_6("GRID,6,7,4.,1.\nCORD2R,7\n"), "do not define axes"),
        (with_grid_6("GRID 6 0 4. 1. 0.\n"), "in its columns"),
        (with_grid_6("=,*1,=,*2.\n"), "repeat with ="),
        (with_grid_6(""), "node 6"),
        (STRIP + "GRID,6,,9.,9.\n", "node 6 is given twice"),
        (STRIP + "CHEXA,9,1,1,2,3,4,5,6\n", "CHEXA"),
        (STRIP + "CTRIAX6,9,1,1,2,3,4,5,6\n", "CTRIAX6"),
        (STRIP + ",,,1.,1.,2.,2.\n", "thickness varies"),
        (STRIP + "INCLUDE 'gone.bdf'\n", "gone.bdf was not found"),
        ("+C,1.\n" + STRIP + "CORD2R,7,,0.,0.,0.,0.,0.,1.,+C\n", "card that is below it"),
        (STRIP + "BEGIN SUPER=1\n", "superelements"),
        ("BEGIN BULK\n" + STRIP, "no ENDDATA"),
    ],
)
def test_refusals_name_their_cause(saved, deck, words):
    with pytest.raises(bh.InputError, match=words):
        read_mesh(saved("a.bdf", deck))
