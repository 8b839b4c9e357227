"""The formula behind `fitted_strength`, without its margin, in the form that `calibrate` fits.

docs/fitted-strength.md has the command. Each argument is a column of cellular_results.csv, as an
array with one value for each beam, or else a coefficient. The units are mm and MPa.
"""

import numpy as np

DEPTH, MODULUS = 600, 200_000
MOST_HOLES = 25


def tee(flange_width, flange_thickness, web_thickness, diameter):
    """A tee's area, its plastic modulus, and the distance between the two tees' centroids."""
    depth = (DEPTH - diameter) / 2
    flange, stem = flange_width * flange_thickness, web_thickness * (depth - flange_thickness)
    area = flange + stem
    centroid = (flange * flange_thickness + stem * (depth + flange_thickness)) / (2 * area)
    in_flange = area / (2 * flange_width)  # the plastic neutral axis, from the outer face
    in_stem = area / (2 * web_thickness)  # or from the stem's tip
    plastic_modulus = np.where(
        flange >= stem, area * (centroid - in_flange / 2), area * (depth - centroid - in_stem / 2)
    )
    return area, plastic_modulus, DEPTH - 2 * centroid


def strength(
    diameter,
    pitch,
    first,
    posts,
    span_length,
    section_flange_width,
    section_flange_thickness,
    section_web_thickness,
    material_fy,
    k0,
    k1,
    k2,
    k3,
    l0,
    l1,
    l2,
    n,
    c,
    a,
    v,
):
    """The uniform load at collapse, in kN/m."""
    t_f, t_w, fy = section_flange_thickness, section_web_thickness, material_fy
    area, plastic_modulus, lever_arm = tee(section_flange_width, t_f, t_w, diameter)

    # The first web post has the greatest horizontal shear.
    width = pitch - diameter
    eta, zeta = width / diameter, (DEPTH - diameter) / (2 * diameter)
    k = k0 * eta**k1 * zeta**k2 * (t_f / t_w) ** k3
    slenderness = l0 * eta**l1 * zeta**l2 * diameter / t_w * np.sqrt(fy / MODULUS)
    chi = (1 + slenderness**n) ** (-1 / n)
    horizontal_shear = (span_length / 2 - first - pitch / 2) * pitch / lever_arm
    post_in_shear = horizontal_shear / (chi * k * width * t_w * fy / np.sqrt(3))
    post_as_strut = 12 * (c * DEPTH) ** 2 / (np.pi**2 * MODULUS * t_w**3)
    of_the_post = (post_in_shear**3 + post_as_strut**3) ** (-1 / 3)

    # Any opening may govern. There is a row for each, and the last is repeated to fill the rows.
    x = first + pitch * np.minimum(np.arange(MOST_HOLES)[:, None], posts)
    hinges = 4 * plastic_modulus * fy / (a * diameter)
    stems = v * (DEPTH - diameter) * t_w * fy / np.sqrt(3)
    in_shear = np.abs(span_length / 2 - x) * np.hypot(1 / hinges, 1 / stems)
    in_bending = x * (span_length - x) / 2 / (area * fy * lever_arm)
    of_the_openings = (in_shear**3 + in_bending**3) ** (-1 / 3)

    return np.minimum(of_the_post, of_the_openings.min(axis=0))
