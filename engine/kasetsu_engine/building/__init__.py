"""Solids in; envelope, façades, openings and sections out."""
