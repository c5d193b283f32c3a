"""What is drawn: one module for each kind of view."""
