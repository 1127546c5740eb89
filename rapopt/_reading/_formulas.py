"""The apostrophe that keeps a spreadsheet from running the text of a CSV file as a formula."""

import re

# Text that has apostrophes there already gets one more, so that taking one off is always right.
_RUNS = re.compile(r"'*(?:[\t\r\n]|\s*[=+\-@＝＋－＠])")


def with_apostrophe(text: str) -> str:
    return "'" + text if _RUNS.match(text) else text


def without_apostrophe(text: str) -> str:
    return text[1:] if text.startswith("'") and _RUNS.match(text) else text
