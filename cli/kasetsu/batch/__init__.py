"""Many models, each in a job of its own."""
