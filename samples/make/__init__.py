"""The sample models, and the builder that tests and benchmarks make their own with."""
