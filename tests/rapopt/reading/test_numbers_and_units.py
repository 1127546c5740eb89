import pytest

from rapopt._reading import load


@pytest.fixture
def sheet(saved):
    """A sheet of one subsystem, with the cell at stake in B2."""

    def save(header, cell, others="mttf;mttr", values="9;1"):
        return saved(f"name;{header};{others}\nPump;{cell};{values}\n")

    return save


@pytest.mark.parametrize(
    ("typed", "number"),
    [
        *[(text, 1234.5) for text in ("1234,5", "1,234.5", "1.234,50", "1 234,5", "1'234.50")],
        *[(text, 1234.5) for text in ("1\u202f234,5 €", "$1,234.50", "EUR 1.234,5", "1,2345E+3")],
        *[(text, 1234567) for text in ("1,234,567", "1.234.567", "₹12,34,567", "1’234’567.–")],
        *[(text, 0.125) for text in ("0,125", "0.125", ".125", "+0.125", "０．１２５", "'0.125")],
        ("1234,567", 1234.567),
        ("$ -", 0),
    ],
)
def test_a_number_is_read_as_people_type_it(sheet, typed, number):
    assert load(sheet("cost", typed)).subsystems[0].cost == number


@pytest.mark.parametrize(
    "typed",
    [
        *("1,23,4", "1.2.3", "12k", "5M$", "$5k", "10-12", "~5", "<5", "1/2", "(5)", "-$5", "5%"),
        *("nan", "inf", "1e999", "=A1", "n/a", "1_0", "10²", "1.2.2024", "TRUE", "5kg"),
    ],
)
def test_what_is_not_plainly_an_amount_is_refused(sheet, refusal, typed):
    assert "row 2 (Pump), cell B2: cost is" in refusal(sheet("cost", typed))


@pytest.mark.parametrize("typed", ["1,200", "1.200"])
@pytest.mark.parametrize("values", ["9;1", "9.5;1,5"])
def test_a_number_with_two_readings_is_refused(sheet, refusal, typed, values):
    message = refusal(sheet("cost", typed, values=values))
    assert f"cell B2: cost is '{typed}', which could be 1.2 or 1200" in message


@pytest.mark.parametrize(
    ("typed", "other", "number"),
    [("1,200", "0.5", 1200), ("1,200", "0,5", 1.2), ("1.200", "0,5", 1200), ("1.200", "0.5", 1.2)],
)
def test_the_files_other_numbers_settle_the_decimal_mark(sheet, typed, other, number):
    assert load(sheet("cost", typed, values=f"9;{other}")).subsystems[0].cost == number


def test_commas_between_cells_make_a_point_the_decimal_mark(saved):
    assert load(saved("mttf,mttr\n1.125,1\n")).subsystems[0].mttf == 1.125
    assert load(saved('mttf,mttr\n"1,125",1\n')).subsystems[0].mttf == 1125
    assert load(saved('mttf,mttr\n"1,125","0,5"\n')).subsystems[0].mttf == 1.125


def test_two_currencies_are_refused(sheet, refusal):
    assert "cell B2: cost is in €, but other amounts are in $" in refusal(sheet("cost ($)", "5 €"))
    assert load(sheet("cost (USD)", "$5")).subsystems[0].cost == 5


@pytest.mark.parametrize(
    ("header", "cell", "key", "value"),
    [
        ("MTBF (days)", "0.1", "mtbf", 2.4),
        ("MTTF [yr]", "2", "mttf", 17520),
        ("mttf_weeks", "2", "mttf", 336),
        ("MTTF in minutes", "90", "mttf", 1.5),
        ("MTTF / s", "5400", "mttf", 1.5),
        ("MTBF (operating hours)", "7", "mtbf", 7),
        ("MTBF (1000 h)", "7", "mtbf", 7000),
        ("MTBF (khr)", "7", "mtbf", 7000),
        ("MTTF (h)", "3 days", "mttf", 72),
        ("Failure rate", "0.5", "failure_rate", 0.5),
        ("Failures per year", "876", "failure_rate", 0.1),
        ("failures/day", "12", "failure_rate", 0.5),
        ("Failure rate (1/d)", "12", "failure_rate", 0.5),
        ("λ (d⁻¹)", "12", "failure_rate", 0.5),
        ("Failure rate (per million hours)", "25", "failure_rate", 25e-6),
        ("Failure rate (failures/10⁶ h)", "25", "failure_rate", 25e-6),
        ("Failure rate per 1,000,000 hrs", "25", "failure_rate", 25e-6),
        ("Failure rate (1e-6/h)", "25", "failure_rate", 25e-6),
        ("λ (×10⁻⁶ per hour)", "25", "failure_rate", 25e-6),
        ("Lambda [FPMH]", "25", "failure_rate", 25e-6),
        ("Failure rate (FIT)", "250", "failure_rate", 250e-9),
        ("FIT", "250", "failure_rate", 250e-9),
    ],
)
def test_times_and_rates_are_converted_to_hours(sheet, header, cell, key, value):
    assert getattr(load(sheet(header, cell, "mttr (h)", "1")).subsystems[0], key) == value


@pytest.mark.parametrize(
    "header",
    ["MTBF (cycles)", "MTBF cycles", "MTTF (m)", "MTTF (per year)", "MTTF (1/h)", "λ (years)"],
)
def test_an_unknown_time_unit_is_refused_with_its_cell(sheet, refusal, header):
    message = refusal(sheet(header, "5", "mttr", "1"))
    assert "cell B1" in message
    assert "unknown time unit" in message


@pytest.mark.parametrize(
    ("header", "cell"),
    [("availability", "99,9 %"), ("Availability (%)", "99.9"), ("Availability %", "99.9%")],
)
def test_an_availability_may_be_in_percent(sheet, header, cell):
    assert load(sheet(header, cell, "k", "1")).subsystems[0].availability == 0.999


def test_a_percentage_is_never_guessed(sheet, refusal):
    assert "could be 0.99% or 99%" in refusal(sheet("availability (%)", "0.99", "k", "1"))
    assert "availability is 99;" in refusal(sheet("availability", "99", "k", "1"))
