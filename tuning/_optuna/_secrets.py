"""Keeping a database's password out of what is printed and saved.

The URL is not parsed: one that is malformed, as by an unescaped @, holds a password all the same.
"""

import re
from urllib.parse import unquote


def shown_url(url: str) -> str:
    """The URL without its user, password and query."""
    scheme, mark, rest = url.partition("://")
    if not (mark and re.fullmatch(r"[\w+]+", scheme)):
        return "***" if re.search("[:@=]", url) else url
    credentials, at, place = rest.rpartition("@")
    # With a ? before the last @, there is no telling where the password ends. Without any @, a
    # colon that no port follows may start one.
    if "?" in credentials or (not at and re.match(r"[^/?]*:(?!\d+(/|$))", place)):
        return f"{scheme}://***"
    return f"{scheme}://{'***@' if at else ''}{place.partition('?')[0]}"


def scrubbed(message: str, url: str) -> str:
    """The message without any piece of the URL that `shown_url` hides."""
    pieces = set(re.findall(r"[^:/@?&=;\s]+", f"{url} {unquote(url)}"))
    hidden = pieces - set(re.findall(r"[^:/@?&=;\s]+", shown_url(url)))
    for piece in sorted(hidden, key=len, reverse=True):
        message = re.sub(rf"(?<![^\W_]){re.escape(piece)}(?![^\W_])", "***", message)
    return message
