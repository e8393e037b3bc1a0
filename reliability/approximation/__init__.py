"""Pf from the shape of the limit state: FORM, SORM and the Taylor series."""
