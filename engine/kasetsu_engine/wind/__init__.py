"""Wind on a scaffold: one module for each publication, and the zones on a face."""
