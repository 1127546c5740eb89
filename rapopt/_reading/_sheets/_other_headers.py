"""What people call the keys in a header, besides each key's own name and label.

A behaviour's new key needs at most a row in `OTHER_HEADERS`.
"""

import re

OTHER_HEADERS = {
    "name": "subsystem, subsystems, subsystem name, names",
    "type": "types, type name, component type",
    "k": "needed, k required, required k, min required, minimum required, number "
    "required, no required, qty required, units required, required units, components required, "
    "required components, k out of n, k of n",
    "mttf": "mean time to failure, mean life",
    "mtbf": "mean time between failures, mean time between failure",
    "mttr": "mean time to repair, repair time, mean repair time, time to repair",
    "failure_rate": "lambda, λ, fail rate",
    "repair_rate": "mu, μ",
    "cost": "costs, unit cost, price, unit price, component cost, purchase cost",
    "weight": "weights, mass, unit weight, component weight",
    "volume": "volumes, vol, unit volume, component volume",
    "repairman_cost": "repairmen cost, repairer cost, technician cost, cost per repairman, "
    "cost of repairman",
    "min_components": "minimum components, min units, min n, n min",
    "max_components": "maximum components, max units, max n, n max",
    "min_repairmen": "minimum repairmen",
    "max_repairmen": "maximum repairmen",
    "standby": "standby mode, standby type",
    "dormancy": "dormancy factor",
    "common_cause": "beta factor, β factor, ccf, ccf beta, beta ccf, ccf β, ccf factor, ccf beta "
    "factor, ccf fraction, ccf share, common cause beta, common cause factor, common cause beta "
    "factor, common cause fraction, common cause share, common cause failure, common cause "
    "failures, common cause failure factor, common mode, common mode factor, common mode failure",
    "common_cause_mttr": "ccf mttr, ccf repair time, ccf duration, ccf downtime, common cause "
    "repair time, common cause duration, common cause downtime",
    "start_failure": "fail to start, fails to start, failure to start, failed start, failed "
    "starts, start failures, starting failure, fts, start failure probability, start failure "
    "rate, fail to start probability, failure to start probability, probability of failure to "
    "start",
    "maintenance_time": "planned outage, planned outages, planned outage time, planned outage "
    "duration, planned downtime, planned maintenance, planned maintenance time, scheduled outage, "
    "scheduled downtime, scheduled maintenance, preventive maintenance, preventive maintenance "
    "time, preventive maintenance duration, preventative maintenance, maintenance duration, "
    "maintenance outage, pm time, pm duration, pm downtime, pm outage, overhaul time, overhaul "
    "duration",
    "maintenance_interval": "pm interval, pm period, pm cycle, pm every, planned maintenance "
    "interval, planned outage interval, preventive maintenance interval, preventative maintenance "
    "interval, service interval, overhaul interval, time between overhauls",
    "lead_time": "part lead time, parts lead time, spare lead time, spares lead time, spare part "
    "lead time, spare parts lead time, supplier lead time, procurement lead time, delivery time, "
    "resupply time, replenishment time",
    "stock_cost": "spare part cost, spare parts cost, spare part price, spare parts price, cost "
    "per spare part, cost of spare part, stock price",
    "min_stock": "minimum stock, stock min, min stock level, minimum stock level, min spare parts",
    "max_stock": "maximum stock, stock max, max stock level, maximum stock level, max spare parts",
    "delay": "logistic delay, logistics delay, mean logistic delay, logistic delay time, mldt, "
    "mobilisation, mobilization, mobilisation time, mobilization time, call out time, repair delay",
    "hidden_failure_rate": "λdu, lambda du, du, du rate, du failure rate, dangerous undetected, "
    "dangerous undetected rate, dangerous undetected failure rate, undetected failure rate, "
    "unrevealed failure rate, dormant failure rate, latent failure rate",
    "failure_on_demand": "pfd on start, pfd on demand, pfd per demand, fail on demand, fails on "
    "demand, failure on demand probability, demand failure probability",
    "test_interval": "proof test interval, proof test period, proof test, pti, test period, test "
    "every, function test interval, functional test interval, failure finding interval",
    "test_cost": "cost per test, proof test cost, cost per proof test, cost of test",
    "replacement_age": "replacement interval, replace at, replace after, replace every, age at "
    "replacement, renewal age, preventive replacement age",
    "replacement_time": "replacement duration, replacement downtime, time to replace",
    "replacement_cost": "cost per replacement, planned replacement cost, renewal cost",
    "repair_cost": "cost per repair, cost per failure, cost of repair, corrective repair cost",
    "yearly_cost": "opex, opex per year, annual opex, annual cost, cost per year, o&m, o&m cost, "
    "annual o&m cost, annual operating cost, yearly operating cost, annual maintenance cost",
    "repairman_yearly_cost": "repairman opex, repairman annual cost, repairman cost per year, "
    "repairman salary, technician salary, technician opex, technician annual cost",
}
# Headers that give a figure only where no other column does, the likeliest first.
STAND_IN_HEADERS = {
    "failure_rate": "unit failure rate, item failure rate, component failure rate, mean failure "
    "rate, failure rate mean, average failure rate, predicted failure rate, hazard rate, failure "
    "frequency, outage frequency, frequency, occ, occurrences",
    "mtbf": "mtbf mean, mean mtbf, average mtbf, mttf mean, mean up time, mean uptime, mut",
    "availability": "sla, sla availability, availability sla, uptime, uptime sla, service level",
    "mttr": "mdt, mean down time, mean time to restore, mean time to recover, mean time to "
    "recovery, restoration time, downtime per failure, outage duration, active repair time, mean "
    "active repair time, active repair, active rep, mart, mrt, mttr mean, mean mttr, average "
    "repair time, repair duration",
    "unavailability": "for, forced outage rate, eford, efor, equivalent forced outage rate",
}
# Under a header that spans several columns, these mark the one to read.
MEAN_WORDS = (
    *("mean", "avg", "average", "typical", "typ", "nominal", "expected", "best", "bestestimate"),
    *("mostlikely", "likely", "base", "mid"),
)
# What may stand before a resource's name, as in "Spare part weight".
OTHER_PREFIXES = {"stock_uses": ("spare_part_", "spare_parts_")}
# Squashed headers that may give a key, each with what else it may mean.
AMBIGUOUS = {
    "beta": ("common_cause", "Weibull's shape"),
    "β": ("common_cause", "Weibull's shape"),
    "pmfrequency": ("maintenance_interval", "a count of stops"),
    "maintenancefrequency": ("maintenance_interval", "a count of stops"),
    "pfd": ("failure_on_demand", "the mean that follows from λDU and the tests"),
    "testfrequency": ("test_interval", "a count of tests"),
    "operatingcost": ("yearly_cost", "for another time than a year"),
    "maintenancecost": ("yearly_cost", "the cost of one repair"),
    "sparecost": ("stock_cost", "the price of a redundant component"),
    "sparescost": ("stock_cost", "the price of a redundant component"),
}
# Without a unit, people count these in days, weeks or months as often as in hours.
LONG_TIMES = ("lead_time", "maintenance_interval", "test_interval", "replacement_age")
DISCOUNT_RATES = ("discountrate", "realdiscountrate", "annualdiscountrate", "wacc")

# The next two lists never grow, since a sheet that is in use may have a column of a new key's name
# that means something else. A column of one of these is always read, and a bad cell is an error.
FIRM_KEYS = (
    *("type", "name", "mttf", "mtbf", "failure_rate", "mttr", "repair_rate", "availability"),
    *("cost", "weight", "volume", "k", "min_components", "max_components", "min_repairmen"),
    *("max_repairmen", "repairman_cost", "standby", "dormancy", "failure_distribution"),
    *("failure_shape", "repair_distribution", "repair_shape"),
)
# A column of one of these gives its key as well as a model's field of that name.
SHARED_WITH_FIELDS = (
    *("common_cause", "common_cause_mttr", "start_failure", "maintenance_time", "lead_time"),
    *("maintenance_interval", "stock_cost", "stock_uses", "min_stock", "max_stock"),
)

# Headers with too many spellings to list. Each form is matched with the squashed label and unit,
# since "Installed (kW)" and "Quantity (m)" are no counts.
_NUMBER = "(?:qty|quantity|count|number|num|no|nr|n|units|components|pcs|pieces|each|ea)"
INSTALLED = "(?:(?:already|currently)?installed|existing|inplace)"
_FACTOR = "(?:errorfactor|uncertaintyfactor|ef)"
_LIFE, _REPAIR = "(?:mttf|mtbf|failurerate|lambda|λ|life)", "(?:mttr|repair(?:rate|time)?)"
FORMS = {
    "installed": rf"(?:{_NUMBER}(?:of)?)*{INSTALLED}{_NUMBER}*",
    # "No" and "Number" alone mostly number the rows, and "Units" may be units of measure.
    "quantity": r"(?:qty|quantity|count|pcs|pieces|(?:number|no)of(?:units|components|items)|"
    rf"unitcount|anzahl|stückzahl|cantidad|quantité|quantità|quantidade|aantal){_NUMBER}?",
    "mttf_error_factor": rf"(?:{_LIFE}{_FACTOR}|{_FACTOR}(?:of|on|for)?{_LIFE})(?:90|95|x)?",
    "mttr_error_factor": rf"(?:{_REPAIR}{_FACTOR}|{_FACTOR}(?:of|on|for)?{_REPAIR})(?:90|95|x)?",
    "error_factor": "(?:error|uncertainty)factor",
    "configuration": "(?:redundancy|voting|sparing)?(?:config(?:uration)?|arrangement|logic|"
    "architecture|scheme|philosophy)|redundancy|voting|vote|sparing|[km]oon|dutystandby",
    "duty": rf"(?:{_NUMBER}(?:of|on)?)?(?:duty|running|working|operating){_NUMBER}?",
    "spares": rf"(?:{_NUMBER}(?:of|on)?)?(?:standby|spares?){_NUMBER}?",
    "mode": "(?:failure|fault)modes?(?:name|description)?|modeoffailure|mode",
    "hidden": "(?:is)?(?:hidden|unrevealed|undetected)(?:failure|mode)?(?:yn|yesno)?",
    "needs_part": "(?:(?:needs?|requires?)a?(?:spare|part|sparepart)s?|(?:spare|part|sparepart)s?"
    "(?:needed|required))(?:yn|yesno)?",
}
# These two are matched with the label alone.
GROUP_FORM = re.compile(
    r"(?:group|train|line|branch|string)(?:s|name|no|id)?|memberof|partof|parent"
)
# A short word after it is a unit, as in "Capacity MW".
CAPACITY_FORM = re.compile(
    r"(?:(?:unit|rated|nominal|component)_)?capacity(?:_each|_per_unit)?(?:_(?P<unit>\w{1,5}))?"
)
