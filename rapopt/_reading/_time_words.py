"""The names of the time units, in English and in the other large European languages."""

import unicodedata

from rap_problems._description import time_unit_named

# In turn: Spanish and Portuguese, French, Italian, Romanian, German, Dutch and the Nordic
# languages, Polish, Czech, Turkish, Russian and Ukrainian, Greek. A short form that two languages
# read differently, such as "j" for jour or Jahr, is left out.
_WORDS = {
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


def plain_letters(text: str) -> str:
    """The text in lower case and without accents, which people often leave out."""
    letters = unicodedata.normalize("NFD", text.casefold())
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


_UNITS = {
    plain_letters(word): unit
    for unit, words in _WORDS.items()
    for word in words.replace(",", " ").split()
}


def time_unit_of(word: str) -> str | None:
    """The model's name for the time unit that `word` spells, if any."""
    return time_unit_named(word) or _UNITS.get(plain_letters(word).strip(" ."))
