import math
import re
from typing import Annotated, Literal

import pytest

from algorithms import Parameter
from algorithms._running import Method, method_named
from rap_problems import InputError
from tuning._settings import Factor, Range, declared_space, read_space, space_table
from tuning._taguchi import taguchi_space


def test_a_plug_ins_undeclared_numbers_get_ranges_around_their_defaults():
    def plugin(
        pop_size: int = 40,
        chance=0.8,
        eta: float = 3,
        variant: Literal["rand", "best"] = "rand",
        left_alone: Annotated[int, Parameter(low=1)] = 5,
        verbose: bool = False,
        limit: int | None = None,
        fixed: int = 3,
    ): ...

    factors = declared_space(Method("plugin", plugin, {"fixed": 4}))
    assert {factor.name: factor.values for factor in factors} == {
        "pop_size": Range(10, 160, log=True, whole=True),
        "chance": Range(0.2, 1),
        "eta": Range(0.75, 12, log=True),
        "variant": ("rand", "best"),
    }


def declaring(kind, declared, **fixed):
    def plugin(rate: Annotated[kind, declared] = 1, other: float = 2): ...

    return Method("mine", plugin, fixed)


@pytest.mark.parametrize(
    ("kind", "declared", "cause"),
    [
        (float, Parameter(search=(0, 1), log=True), "with log=True it must start above 0"),
        (float, Parameter(search=(-2, -1), log=True), "with log=True it must start above 0"),
        (int, Parameter(search=(0.5, 8), log=True), "must start at 1 or above"),
        (float, Parameter(search=(5, 1)), "the lower end must come first"),
        (int, Parameter(search=(1.2, 1.8)), "holds no whole number"),
        (float, Parameter(search=(0, math.inf)), "two finite numbers"),
        (float, Parameter(search=(math.nan, 1)), "two finite numbers"),
        (float, Parameter(search=(1, 2, 3)), "two finite numbers"),
        (float, Parameter(search=("1", "2")), "two finite numbers"),
        (float, Parameter(search=5), "two finite numbers"),
        (str, Parameter(search=(0, 1)), "a range is for numbers"),
        (float, Parameter(high=1, search=(0, 2)), "The nearest valid value is 1"),
        (float, Parameter(low=3, high=0, search=(1, 2)), "low must not be above high"),
        (float, Parameter(low="0", search=(1, 2)), "must be a number or None"),
    ],
)
def test_a_declared_range_that_cannot_be_tried_is_refused_by_name(kind, declared, cause):
    place = re.escape(f"algorithm 'mine': rate declares search={declared.search}")
    with pytest.raises(InputError, match=f"^{place}.*{cause}"):
        declared_space(declaring(kind, declared))


def test_a_faulty_range_does_no_harm_where_it_is_not_used():
    reversed_range = Parameter(search=(5, 1))
    (free,) = declared_space(declaring(float, reversed_range, rate=2))
    assert free.name == "other"
    (listed,) = read_space(declaring(float, reversed_range), {"rate": [1, 2]})
    assert listed.values == (1, 2)


def test_a_fixed_parameter_leaves_the_papers_factors():
    factors = taguchi_space(method_named("pso-classic", {"c1": 1, "v0": 1}))
    assert [factor.name for factor in factors] == ["c2", "w_min", "w_max"]


@pytest.mark.parametrize(
    ("span", "levels"),
    [
        (Range(1, 100, log=True), (1, 10, 100)),
        (Range(0, 1), (0, 0.5, 1)),
        (Range(1, 2, whole=True), (1, 2)),
        (Range(0.9998, 1), (0.9998, 0.9999, 1)),
    ],
)
def test_a_range_gives_its_ends_and_its_middle_as_levels(span, levels):
    assert Factor(("x",), span).levels == pytest.approx(levels)


def test_a_table_holds_ranges_levels_and_ties():
    table = {
        "c1 = c2": [1, 2.5],
        "particles": {"low": 5, "high": 50, "log": True},
        "w_max": {"low": 0, "high": 1, "log": False},
    }
    factors = read_space(method_named("pso-classic"), table)
    assert factors == [
        Factor(("c1", "c2"), (1, 2.5)),
        Factor(("particles",), Range(5, 50, log=True, whole=True)),
        Factor(("w_max",), Range(0, 1)),
    ]
    assert space_table(factors) == table


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        ({"particle": [1, 2]}, "did you mean 'particles'"),
        ({"c1": [1, 2], "c1 = c2": [1, 2]}, "c1 is given twice"),
        ({"c1": 2}, "A fixed value goes under"),
        ({"c1": []}, "write a list of levels"),
        ({"c1": [1, 1.0]}, "the level 1 is repeated"),
        ({"c1": [[1, 2]]}, "must be a single value"),
        ({"c1": [1, -1]}, "nearest valid value is 0"),
        ({"c1 = particles": [1.5, 2]}, "particles is 1.5"),
        ({"c1": {"low": 1}}, "high is missing"),
        ({"c1": {"low": 1, "hihg": 2}}, "did you mean 'high'"),
        ({"c1": {"low": 2, "high": 1}}, "must be below high"),
        ({"c1": {"low": 0, "high": 1, "log": True}}, "must be above 0"),
        ({"c1": {"low": 1, "high": 2, "log": "yes"}}, "true or false"),
        ({"n_max": {"low": "none", "high": 2}}, "a range is for numbers"),
    ],
)
def test_a_bad_entry_is_refused_by_name(table, cause):
    with pytest.raises(InputError, match=rf"^\[space\] {[*table][-1]}: .*{cause}"):
        read_space(method_named("pso-classic"), table)
