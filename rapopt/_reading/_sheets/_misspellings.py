"""Tell a misspelt key from a word of its own."""

from collections.abc import Mapping

from rap_problems._core import nearest

# Real words and terms of the trade that are one letter away from a key.
_WORDS = {
    *("height", "eight", "post", "host", "most", "lost", "coat", "cast", "same", "game", "tape"),
    *("tyre", "pass", "prime", "prize", "seeded", "screws", "fixing", "mining", "formal", "bath"),
    *("patch", "wedge", "mtta", "mttd", "mtti", "mttm", "mtbr", "mtbm", "mtbo"),
    *("mtbd", "mtbcf", "unavailability", "repaircost"),
}


def misspelt_key(word: str, spellings: Mapping[str, str]) -> str | None:
    """The key of which the squashed `word` looks like a misspelling, if any."""
    if word in _WORDS or len(word) < 3:
        return None
    for spelling, key in spellings.items():
        # Too many headers of their own, such as Pmax, are one letter from a synonym like "n max".
        if len(spelling) > (3 if spelling == key else 4) and _one_typo_apart(word, spelling):
            return key
    # A long key has room for two slips, but a word of another length is another word.
    alike = [each for each in spellings if len(each) > 9 and abs(len(each) - len(word)) <= 2]
    match = nearest(word, alike, cutoff=0.85)
    return spellings[match] if match else None


def _one_typo_apart(first: str, second: str) -> bool:
    """Whether one letter is changed, added or left out, or two neighbours have changed places."""
    shorter, longer = sorted((first, second), key=len)
    at = next((at for at, letter in enumerate(shorter) if letter != longer[at]), len(shorter))
    short, long = shorter[at:], longer[at:]
    swapped = short[:2] == long[:2][::-1] and short[2:] == long[2:]
    return swapped or long[1:] in (short, short[1:])
