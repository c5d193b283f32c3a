"""Panels, cuts, fibre sections, ropes, props and stages."""
