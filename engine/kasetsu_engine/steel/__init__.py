"""Allowable stresses and jointed struts."""
