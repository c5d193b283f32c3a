"""Tie reactions and tie layout."""
