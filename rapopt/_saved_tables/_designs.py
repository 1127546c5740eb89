"""The sheets of the results of one problem. Each function takes the result's `to_dict()`."""

from typing import Any

from .. import _words as words
from .._result_data._evaluation import EvaluationData
from .._result_data._frontier import FrontierData
from .._writing import Cell
from ._from_json import Rows, rows_of


def design_sheets(data: dict[str, Any]) -> dict[str, Rows]:
    design: Rows = rows_of(data["design"]) if data["design"] else [["name", "components"]]
    groups = [{**group, "members": ", ".join(group["members"])} for group in data["groups"]]
    return {"design": design} | ({"groups": rows_of(groups)} if groups else {})


def result_sheets(data: dict[str, Any]) -> dict[str, Rows]:
    more = {key: rows_of(data[key]) for key in ("shortfalls", "what_next") if data[key]}
    more |= {"cheaper": rows_of(data["cheaper"]["design"])} if data["cheaper"] else {}
    return design_sheets(data) | more


def evaluation_sheets(result: EvaluationData, data: dict[str, Any]) -> dict[str, Rows]:
    sheets, design = design_sheets(data), data["design"]
    sheets["states"] = [["name", "failed", "probability"]]
    for entry in design:
        sheets["states"] += [
            [entry["name"], *s] for s in enumerate(entry["state_probabilities"] or ())
        ]
    if result.point_availability:
        curves = [result.point_availability, *(entry["point_availability"] for entry in design)]
        sheets["point_availability"] = [["time", "system", *(entry["name"] for entry in design)]]
        sheets["point_availability"] += map(list, zip(result.at, *curves, strict=True))
    if result.reliability or result.mean_availability:
        unknown = [None] * len(result.at)
        columns = (result.at, result.reliability or unknown, result.mean_availability or unknown)
        sheets["mission"] = [["time", "reliability", "mean_availability"]]
        sheets["mission"] += map(list, zip(*columns, strict=True))
    return sheets


def frontier_sheets(result: FrontierData, data: dict[str, Any]) -> dict[str, Rows]:
    resources = list(data["limits"])
    figures = ["availability", "unavailability", "components", "repairmen", "pool"]
    has_stock = any(point.design.stock for point in result.points)
    figures += ["stock"] if has_stock else []
    has_choices = any(point.design.choices for point in result.points)
    figures += ["choices"] if has_choices else []
    of_output = ["production_availability", "production_unavailability"]
    of_output = [] if result.system.demand is None else of_output
    figures += of_output
    points: Rows = [["point", *resources, *figures]]
    designs = []
    for number, (point, entry) in enumerate(zip(result.points, data["points"], strict=True), 1):
        design = point.design
        counts: list[Cell] = [
            words.spelt(design.components),
            words.spelt(design.repairmen),
            design.pool,
        ]
        counts += [words.spelt(design.stock)] if has_stock else []
        counts += ["; ".join(map(words.choices_text, design.choices or ()))] if has_choices else []
        counts += [entry[key] for key in of_output]
        points.append(
            [number, *point.usage.values(), point.availability, point.unavailability, *counts]
        )
        designs += [{"point": number, **row} for row in entry["design"]]
    return {"points": points} | ({"designs": rows_of(designs)} if designs else {})


def sensitivity_sheets(data: dict[str, Any]) -> dict[str, Rows]:
    sheets, robust = design_sheets(data), data["robust"] or {}
    sheets |= {"drivers": rows_of(data["drivers"])} if data["drivers"] else {}
    return sheets | ({"robust": rows_of(robust["design"])} if robust.get("design") else {})
