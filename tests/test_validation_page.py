from benchmarks.validation.__main__ import PAGE, page


def test_the_validation_page_is_current():
    assert PAGE.read_text(encoding="utf-8") == page(), "run: python -m benchmarks.validation"
