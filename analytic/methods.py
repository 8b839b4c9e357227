"""The list of our own methods. Reports, files and figures loop over it, in this order."""

from beamhole.analytic import (
    curved_beam,
    design_guide_2,
    design_guide_31,
    elasticity,
    en_1993_1_13,
    fitted,
    fitted_strength,
    four_hinges,
    grilo,
    larger_of_two,
    sci_p355,
    vierendeel,
)

METHODS = (
    elasticity.METHOD,
    curved_beam.METHOD,
    larger_of_two.METHOD,
    vierendeel.METHOD,
    fitted.METHOD,
    four_hinges.METHOD,
    design_guide_2.METHOD,
    sci_p355.METHOD,
    en_1993_1_13.METHOD,
    design_guide_31.METHOD,
    grilo.METHOD,
    fitted_strength.METHOD,
)
