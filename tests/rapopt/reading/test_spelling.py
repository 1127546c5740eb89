"""Spellings that mean the same: a no-break space, and a value in another letter case."""

import json

import pytest
import tomli_w

from rapopt._reading import load

WRITERS = {".json": json.dumps, ".toml": tomli_w.dumps}


def network(space=" ", spelt=str):
    return {
        "structure": spelt("network"),
        "time_unit": spelt("days"),
        "crews": spelt("ample"),
        "objective": spelt("floor area"),
        "target": 0.9,
        "edges": [[spelt("in"), "Feed pump"], [f"Feed{space}pump", spelt("out")]],
        "limits": {"floor area": 9},
        "subsystem": [
            {
                "name": f"Feed{space}pump",
                "mttf": 9,
                "mttr": 1,
                "standby": spelt("cold"),
                "uses": {f"floor{space}area": 2},
            }
        ],
    }


@pytest.mark.parametrize("suffix", WRITERS)
@pytest.mark.parametrize(
    "change", [{"space": "\u00a0"}, {"space": "\u202f"}, {"spelt": str.upper}, {"spelt": str.title}]
)
def test_a_data_file_reads_as_the_plain_one(saved, suffix, change):
    plain = load(saved(WRITERS[suffix](network()), "plain" + suffix))
    assert load(saved(WRITERS[suffix](network(**change)), "other" + suffix)) == plain
    assert (plain.structure, plain.subsystems[0].name) == ("network", "Feed pump")


def test_a_no_break_space_in_a_sheet_is_a_space(saved):
    system = load(saved("path,Feed pump\nname,mttf,mttr\nFeed\u00a0pump,9,1\n"))
    assert system.subsystems[0].name == "Feed pump"


def test_a_subsystem_named_like_a_networks_end_keeps_its_name(saved):
    data = {"edges": [["in", "IN"], ["IN", "out"]]}
    data["subsystem"] = [{"name": "IN", "mttf": 9, "mttr": 1}]
    assert load(saved(json.dumps(data), "p.json")).edges == (("in", "IN"), ("IN", "out"))


def test_an_accent_is_the_same_whether_or_not_it_is_joined_to_its_letter(saved):
    sheet = "mixing,no\nname,type,mttf,mttr\nK\u00fchler,a,9,1\nKu\u0308hler,b,8,1\n"
    (cooler,) = load(saved(sheet)).subsystems
    assert (cooler.name, len(cooler.types)) == ("K\u00fchler", 2)
    data = {
        "paths": [["K\u00fchler"]],
        "subsystem": [{"name": "Ku\u0308hler", "availability": 0.9}],
    }
    assert load(saved(json.dumps(data), "p.json")).subsystems[0].name == "K\u00fchler"
