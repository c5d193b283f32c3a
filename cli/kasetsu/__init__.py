"""Plan temporary works from an IFC model."""
