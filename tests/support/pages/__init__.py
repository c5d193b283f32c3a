"""Plans and pages for the tests of the report."""
