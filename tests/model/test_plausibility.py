import pytest

import beamhole as bh
from beamhole.reading.case_file import as_case


def test_a_modulus_in_mpa_in_a_us_file_gets_a_warning(edited):
    assert "material.E = 210000 ksi" in str(bh.verify(edited("hole4.toml", "29600", "210000")))


def test_a_moment_in_newton_millimetres_gets_a_warning(edited):
    result = bh.verify(edited("si_beam.toml", "moment = 100", "moment = 1e8"))
    assert "kN·m?" in result.to_dict()["warnings"][0]


def test_metres_in_an_si_file_get_a_warning(edited):
    assert "only 0.2 mm high" in bh.verify(edited("si_beam.toml", "= 200", "= 0.2")).case.notes[0]


@pytest.mark.parametrize(
    ("typed", "doubted"),
    [
        ("imperfection = 0.003", ["span.imperfection = 0.003 mm"]),
        ("bracing = [0, 1, 2]", ["span.bracing[1] = 1 mm", "span.bracing[2] = 2 mm"]),
        ("imperfection = 0\nbracing = [0, 1000, 3000]", []),
    ],
)
def test_metres_in_a_span_get_a_warning(edited, typed, doubted):
    case = as_case(edited("cellular_posts.toml", "imperfection = 3", typed))
    assert [note.partition(" is ")[0] for note in case.notes] == doubted
