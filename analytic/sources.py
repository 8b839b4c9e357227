"""The works that the theories come from, as reports cite them."""

TWO, ONE, UNCONFIRMED = "two sources", "one source", "unconfirmed"
"""How far an equation of a code or a guide is confirmed, as none of those was to hand."""

CHAN_REDWOOD = (
    "Chan and Redwood (1973). Stresses in Beams with Circular Eccentric Web Holes. "
    "McGill University, Structural Mechanics Series 73-3."
)
CHAN = (
    "Chan (1975). Stress Analysis of Webs with Eccentric Holes. M.Eng. thesis, McGill University."
)
AGLAN_QAQISH = "Aglan and Qaqish. Plastic Behavior of Beams with Mid-Depth Web Openings."
DESIGN_GUIDE_2 = (
    "Darwin (1990). AISC Design Guide 2, as the STAAD.Pro manual, the Kodestruct library and "
    "SCIA's design forms give it."
)
NARAYANAN = (
    "Narayanan and Der Avanessian (1983). Strength of Webs Containing Circular Cut-Outs. "
    "IABSE Proceedings P-64."
)
ROARK = (
    "Roark and Young (1975). Formulas for Stress and Strain, 5th edition, as quoted in a "
    "steel textbook."
)
TIMOSHENKO = (
    "Timoshenko and Gere (1961). Theory of Elastic Stability, 2nd edition. Its coefficient for "
    "bending and its interaction are recalled, and checked against our plate elements."
)
SCI_P355 = (
    "Lawson and Hicks (2011). Design of Composite Beams with Large Web Openings, SCI P355, as "
    "public programs give it."
)
EN_1993_1_13 = (
    "EN 1993-1-13:2024. Beams with Large Web Openings, from its published scope, Sarfarazi's data "
    "set and Gardner's program."
)
DESIGN_GUIDE_31 = (
    "Fares, Coulson and Dinehart (2016). Castellated and Cellular Beam Design, AISC Design Guide "
    "31, as a public transcription of its examples and Aguiar's program give it."
)
GRILO = (
    "Grilo, Fakury, Castro e Silva and Veríssimo (2018). Design Procedure for the Web-Post "
    "Buckling of Steel Cellular Beams, as Aguiar's program gives it."
)
FITTED = "The fitted formula is beamhole's own, and is a fit to its strips model."
FITTED_STRENGTH = (
    "The fitted strength formula is beamhole's own. It is a fit to its shell model, and no code's "
    "rule."
)
