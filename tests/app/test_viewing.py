import os
import shutil

import numpy as np
import pytest
import pyvista
import trimesh
from matplotlib.image import imread

import beamhole as bh
from beamhole.viewing import renderer

TITLE = '<b>B1</b> & "B2" </script> {{ 7 * 7 }}'


@pytest.mark.parametrize("flanges", ["bars", "strips"])
def test_the_vtu_holds_the_whole_beam_and_its_peak(hole4, tmp_path, flanges):
    hole4.write(tmp_path)
    grid = pyvista.read(tmp_path / f"{flanges}_load0.vtu")
    assert {
        "displacement",
        "stress_xx",
        "stress_xy",
        "principal_max",
        "principal_min_direction",
    } < set(grid.point_data)
    assert (grid["displacement"].shape[1], grid.bounds[0]) == (3, pytest.approx(-grid.bounds[1]))
    assert grid["von_mises"].max() == pytest.approx(-hole4[0].fe[flanges].peak, 0.01)
    assert (np.abs(np.hypot(grid.points[:, 0], grid.points[:, 1] - 2.5) - 2.5) < 1e-6).sum() > 150
    assert hole4.grid(flanges=flanges)["von_mises"] == pytest.approx(grid["von_mises"])
    if flanges == "bars":
        x = grid.cell_centers().points[grid["bar_force"].argmax(), 0]
        by_hand = 3.361 * (240 + 10 * x) * 6.845 / 383.4  # A M y / I, far from the hole
        assert grid["bar_force"].max() == pytest.approx(by_hand, 1e-3)
    else:
        at_weld = grid["stress_xy"][
            np.hypot(grid.points[:, 0] - grid.bounds[1], grid.points[:, 1] - 6.59) < 1e-6
        ]
        assert at_weld.min() / at_weld.max() == pytest.approx(6.75 / 0.32, 0.02)


def test_the_solid_has_its_real_sizes(examples, tmp_path):
    for flanges in ("bars", "strips"):
        shown = bh.view(
            examples / "ring.toml", flanges=flanges, field="stress_xx", save=tmp_path / "beam.glb"
        )
        points = trimesh.load(shown.files[0], process=False).geometry["steel"].vertices
        assert np.ptp(points, axis=0)[1:] == pytest.approx([14.12, 6.78], 1e-5)
        assert np.unique(np.abs(points[:, 2]).round(4)) == pytest.approx([0.1565, 1.75, 3.39])
        low, high = shown.to_dict()["range"]
        assert low == -high


@pytest.mark.parametrize("opengl", [True, False])
def test_without_a_screen_there_is_still_a_picture(hole4, tmp_path, monkeypatch, opengl):
    monkeypatch.chdir(tmp_path)
    if not opengl:
        monkeypatch.setattr(
            renderer, "python_running", lambda module: [shutil.which("sh"), "-c", "kill -SEGV $$"]
        )
    shown = bh.view(hole4, deformed=True, mesh=True)
    assert "no screen" in str(shown)
    assert opengl or "Matplotlib" in str(shown)
    assert (
        np.ptp(imread(shown.files[0])[..., :3], axis=2) > 0.2
    ).mean() > 0.1  # much of it is coloured


def test_a_notebook_gets_the_table_and_the_plot(hole4):
    html = hole4._repr_html_()
    assert ("<table" in html, "-15.32" in html, "data:image/png" in html) == (True, True, True)


@pytest.fixture(scope="module")
def browser():
    from playwright.sync_api import sync_playwright

    if not (path := shutil.which("chromium")) and not os.getenv("CI"):
        pytest.skip("Chromium is not installed")
    flags = [
        "--disable-background-networking",
        "--disable-component-update",
        "--use-angle=swiftshader",
        "--enable-unsafe-swiftshader",
    ]
    with sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=path, args=flags)


@pytest.mark.parametrize(
    ("command", "name"),
    [
        ("verify", "ring.toml"),
        ("check", "worked_example.toml"),
        ("collapse", "girder_cp2.toml"),
        ("view", "plate.toml"),
        ("map", None),
        ("bench", None),
    ],
)
def test_a_report_works_offline(browser, cli, edited, tmp_path, command, name):
    arguments = {"map": ["--grid", 3, 1, "--flanges", "strips"], "bench": ["cook"]}.get(command)
    cli(
        command,
        *(arguments or [edited(name, "title = ", f"title = '{TITLE}' # ")]),
        "--out",
        tmp_path,
    )
    page, trouble = browser.new_page(viewport={"width": 390, "height": 800}), []
    page.on(
        "request",
        lambda request: request.url.startswith(("data:", "blob:")) or trouble.append(request.url),
    )
    page.on("console", lambda message: message.type != "error" or trouble.append(message.text))
    page.on("pageerror", lambda error: trouble.append(str(error)))
    page.goto(url := (tmp_path / f"{command}.html").as_uri())
    if name:
        page.wait_for_selector("#field[data-drawn]", timeout=120_000)
        page.locator("#field").screenshot(path=tmp_path / "field.png", timeout=120_000)
        assert (np.ptp(imread(tmp_path / "field.png")[:230, :, :3], axis=2) > 0.1).mean() > 0.03
        assert page.locator("h1").text_content() == TITLE
    assert trouble == [url]
    assert page.evaluate("document.documentElement.scrollWidth") <= 390
    assert command == "view" or page.locator("h2").first.text_content() == "Verdict"
    assert command != "check" or "V_tee Q / (I w) = 0.248" in page.locator("body").text_content()
    page.close()
