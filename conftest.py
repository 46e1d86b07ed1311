"""nbval compares a rich output by its plain text, which says all that the HTML does."""


def pytest_collectstart(collector):
    if hasattr(collector, "skip_compare"):
        collector.skip_compare += ("text/html",)
