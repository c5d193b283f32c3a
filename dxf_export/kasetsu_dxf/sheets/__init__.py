"""Views and tables laid out on numbered sheets."""
