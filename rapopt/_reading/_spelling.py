"""Spellings that mean the same: text that looks alike, another letter case or language."""

import unicodedata
from collections.abc import Iterable
from typing import Any

from rap_problems import InputError, System
from rap_problems._description import subsystem_names
from rap_problems._keys import STANDARD_RESOURCES, time_unit_named
from rap_problems._objectives import NAMED_OBJECTIVES
from rap_problems._problem import problem_class

_NO_BREAK_SPACES = str.maketrans(dict.fromkeys("\u00a0\u2007\u202f", " "))
NETWORK_ENDS = ("in", "out")
# The time units in the large European languages.
# In turn: Spanish and Portuguese, French, Italian, Romanian, German, Dutch and the Nordic
# languages, Polish, Czech, Turkish, Russian and Ukrainian, Greek. A short form that two languages
# read differently, such as "j" for jour or Jahr, is left out.
_TIME_WORDS = {
    "seconds": "segundo segundos seg, seconde secondes, secondo secondi, secundă secunde, "
    "sekunde sekunden sek, seconden sekund sekunder, sekunda sekundy, saniye, "
    "с сек секунда секунды секунд секунди секунду, δευτερόλεπτα",
    "minutes": "minuto minutos, minuti, minut, minuten, minuut minuter minutter, "
    "minuta minuty minutę, dakika, мин минута минуты минут минуту хв хвилини хвилин, λεπτά",
    "hours": "hora horas, heure heures, ora ore, stunde stunden std, uur uren timme timmar timer, "
    "godzina godziny godzin godzinę godz, hodina hodiny hodin hod, saat, "
    "ч час часа часы часов година години годин годину, ώρα ώρες",
    "days": "día días, jour jours, giorno giorni gg, zi zile, tag tage tagen, "
    "dag dagen dagar dage dager, dzień dni doba doby, den dny dnů, gün, "
    "день дня дни дней дн сут сутки суток дні днів доба доби діб, ημέρα ημέρες",
    "weeks": "semana semanas, semaine semaines, settimana settimane, săptămână săptămâni, "
    "woche wochen, weken vecka veckor uge uger uke uker, tydzień tygodnie tygodni, týden týdny, "
    "hafta, неделя недели недель неделю нед тиждень тижні тижнів, εβδομάδα εβδομάδες",
    "months": "mes meses, mois, mese mesi, lună luni, monat monate monaten, "
    "maand maanden månad månader måned måneder, miesiąc miesiące miesięcy, měsíc měsíce, ay, "
    "мес месяц месяца месяцы месяцев місяць місяці місяців, μήνας μήνες",
    # The Russian год is a year, and the Ukrainian an hour.
    "years": "año años, an ans année années, anno anni, ani, jahr jahre jahren, jaar jaren år, "
    "rok roku lata lat, roky let, yıl, года годы лет рік роки років, έτος έτη",
}


def normalised(text: str) -> str:
    """The text with ordinary spaces, and with each accent joined to its letter."""
    return unicodedata.normalize("NFC", text.translate(_NO_BREAK_SPACES))


def normalised_throughout(data: Any) -> Any:
    """Plain data with all its keys and texts normalised."""
    if isinstance(data, str):
        return normalised(data)
    if isinstance(data, list):
        return [normalised_throughout(entry) for entry in data]
    if not isinstance(data, dict):
        return data
    keys = [normalised_throughout(key) for key in data]
    # Keys that only look alike stay apart, so that neither value is lost.
    keys = keys if len(set(keys)) == len(keys) else list(data)
    return dict(zip(keys, map(normalised_throughout, data.values()), strict=True))


def as_known(word: Any, known: Iterable[str]) -> Any:
    """The one of `known` that `word` spells in another letter case, or else `word` as it is."""
    if not isinstance(word, str):
        return word
    alike = {each for each in known if each.casefold() == word.strip().casefold()}
    return alike.pop() if len(alike) == 1 else word


def with_known_words(data: dict[str, Any]) -> dict[str, Any]:
    """A problem's data, with its objective and its time unit spelt as the model spells them."""
    data = dict(data)
    if "objective" in data:
        limits = data["limits"] if isinstance(data.get("limits"), dict) else ()
        known = [*NAMED_OBJECTIVES, *STANDARD_RESOURCES, *limits]
        data["objective"] = as_known(data["objective"], known)
    if isinstance(unit := data.get("time_unit"), str):
        data["time_unit"] = time_unit_of(unit) or unit
    return data


def with_known_network(system: System) -> System:
    """The system, with its structure and the ends of its edges in the case that is known."""
    changes: dict[str, Any] = {}
    lower = {"structure": system.structure.lower()}
    if not _is_registered(system) and _is_registered(system.model_copy(update=lower)):
        changes |= lower
    if system.edges:
        names = {*subsystem_names(system), *(group.name for group in system.groups)}
        changes["edges"] = tuple(
            tuple(end if end in names else as_known(end, NETWORK_ENDS) for end in edge)
            for edge in system.edges
        )
    return system.model_copy(update=changes)


def _is_registered(system: System) -> bool:
    try:
        problem_class(system)
    except InputError:
        return False
    return True


def plain_letters(text: str) -> str:
    """The text in lower case and without accents, which people often leave out."""
    letters = unicodedata.normalize("NFD", text.casefold())
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


_UNITS = {
    plain_letters(word): unit
    for unit, words in _TIME_WORDS.items()
    for word in words.replace(",", " ").split()
}


def time_unit_of(word: str) -> str | None:
    """The model's name for the time unit that `word` spells, if any."""
    return time_unit_named(word) or _UNITS.get(plain_letters(word).strip(" ."))
