"""Bays and lifts, tie reactions and tie layout."""
