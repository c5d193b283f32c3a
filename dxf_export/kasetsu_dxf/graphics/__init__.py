"""A small drawing model that knows no file format and no engineering."""
