"""The book's text, as a test quotes it."""

import re


def one_line(text):
    """The text without its line breaks, or the marks that continue a note."""
    return " ".join(re.sub(r"^> ?", "", text, flags=re.M).split())
