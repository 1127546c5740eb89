"""A user's text as ASCII that LaTeX prints and never obeys, whatever the document's packages."""

import unicodedata
from collections.abc import Iterator

from ._printable import printable

_GREEK_NAMES = (
    "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau "
    "upsilon varphi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega"
)
_GREEK = dict(zip("αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ", _GREEK_NAMES.split(), strict=True))
_CODES = {
    **{sign: f"\\{sign}" for sign in "&%#$_{}"},
    # The end of the row before would take these for its options.
    **{sign: f"{{{sign}}}" for sign in "[*"},
    # After ! or ? it would form a ligature.
    "`": "{}`",
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    '"': r"\texttt{\char34}",
    "–": "{--}",
    "—": "{---}",
    "’": "'",
    "×": r"$\times$",
    "°": r"$^\circ$",
    "ß": r"\ss{}",
    "ı": r"\i{}",
    **{
        case(letter): f"\\{case(name)}{{}}"
        for letter, name in {"æ": "ae", "œ": "oe", "ø": "o", "ł": "l"}.items()
        for case in (str.lower, str.upper)
    },
    # LaTeX's default encoding lacks these.
    **{
        letter: rf"{{\fontencoding{{T1}}\selectfont\{name}}}"
        for letter, name in {
            **{"ð": "dh", "Ð": "DH", "þ": "th", "Þ": "TH", "đ": "dj", "Đ": "DJ"},
            **{"ą": "k{a}", "Ą": "k{A}", "ę": "k{e}", "Ę": "k{E}"},
        }.items()
    },
    **{letter: f"$\\{name}$" for letter, name in _GREEK.items()},
}
_ACCENTS = dict(
    zip(
        "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0323\u0327",
        "`'^~=u.\"rHvdc",
        strict=True,
    )
)


def escaped(text: str) -> str:
    return "".join(code for code, _ in pieces(text))


def pieces(text: str) -> Iterator[tuple[str, float]]:
    """The code for each letter, and about how many digits wide it prints.

    One that pdflatex has no font for is shown by its number, as [U+6CF5].
    """
    letters = unicodedata.normalize("NFKC", printable(text))
    for place, letter in enumerate(letters):
        base, *marks = list(unicodedata.normalize("NFD", letter))
        if letters[place : place + 2] == "--":
            yield "-{}", _width(letter)
        elif letter in _CODES or letter.isascii():
            yield _CODES.get(letter, letter), _width(base)
        elif base.isascii() and base.isalpha() and all(mark in _ACCENTS for mark in marks):
            code = base
            for mark in marks:
                code = f"\\{_ACCENTS[mark]}{{{code}}}"
            yield code, _width(base)
        else:
            yield f"{{[}}U+{ord(letter):04X}]", 10


def _width(letter: str) -> float:
    if letter in "MWÆŒ—":
        return 2.1
    if letter.isupper() or letter in "mw%&#@=+<>×æœ":
        return 1.6
    return 0.7 if letter in " .,:;-/()[]fijl" else 1 if letter.isdigit() else 1.1
