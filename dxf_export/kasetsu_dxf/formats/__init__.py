"""Sheets and figures as DXF, PDF and SVG."""
