"""Keeping a database's password out of what is printed and saved.

A URL is not parsed: one that is malformed, as by an unescaped @, holds a password all the same.
"""

import re
from urllib.parse import unquote

_PASSWORD_KEY = "(?i:password|passwd|pwd)="
# A password may hold spaces, so a URL goes on past one where a password may do so.
_URL_IN_TEXT = re.compile(rf"[\w+]*://(?:.*{_PASSWORD_KEY}.*|[^:/]*:.*@\S*|\S*)")
_CLOSING_PUNCTUATION = ".,;:)`'\""
_PIECE = r"[^:/@?&=;\s]+"


def shown_url(url: str) -> str:
    """What was given as a URL, without its user, password and query."""
    scheme, mark, rest = url.partition("://")
    if not (mark and re.fullmatch(r"[\w+]+", scheme)):
        return "***" if re.search("[:@=]", url) else url
    credentials, at, place = rest.rpartition("@")
    # With a query or a password's key before the last @, there is no telling where the password
    # ends. Without any @, a colon may start one, unless it is in an IPv6 address or before a port.
    unclear_end = re.search(rf"\?|{_PASSWORD_KEY}", credentials)
    stray_colon = re.match(r"[^/?]*:(?!\d+(/|$))", re.sub(r"^\[[\da-fA-F:]+\]", "", place))
    if unclear_end or (stray_colon and not at):
        return f"{scheme}://***"
    return f"{scheme}://{'***@' if at else ''}{_cut_at_password(place.partition('?')[0])}"


def without_password(line: str) -> str:
    """A line of text with each URL in it as `shown_url` gives it."""

    def shown(found: re.Match[str]) -> str:
        url = found[0].rstrip(_CLOSING_PUNCTUATION)
        return shown_url(url) + found[0].removeprefix(url)

    return _cut_at_password(_URL_IN_TEXT.sub(shown, line)) if "://" in line else line


def scrubbed(message: str, url: str) -> str:
    """The message without any piece of the URL that `shown_url` hides."""
    pieces = set(re.findall(_PIECE, f"{url} {unquote(url)}"))
    hidden = pieces - set(re.findall(_PIECE, shown_url(url)))
    for piece in sorted(hidden, key=len, reverse=True):
        message = re.sub(rf"(?<![^\W_]){re.escape(piece)}(?![^\W_])", "***", message)
    return message


def _cut_at_password(text: str) -> str:
    return re.sub(f"({_PASSWORD_KEY}).*", r"\1***", text, flags=re.DOTALL)
