"""Config files: an algorithm, its parameters and its budget, and the space to tune it over."""

import os
from collections.abc import Mapping
from dataclasses import dataclass, field
from numbers import Integral, Real
from pathlib import Path
from typing import Any

from algorithms._inner import Method, algorithm_names, method_named
from rap_problems import InputError
from rap_problems._inner import refuse_later_format, shown, unknown

from ._plugins import load_installed_plugins
from ._reading import read_data
from ._reading._spelling import as_known
from ._systems import located
from ._warning import warn

CONFIG_FORMAT = 1
DEFAULT_SEED, DEFAULT_SAMPLES, DEFAULT_ERROR_FACTOR = 1, 1000, 2.0
_KEYS = ("format", "algorithm", "seed", "evaluations", "parameters", "space")


@dataclass(frozen=True)
class Config:
    """A config file's keys. `source` names the file in messages; `space` is not yet checked."""

    source: str = ""
    algorithm: str | None = None
    seed: int | None = None
    evaluations: int | None = None
    parameters: Mapping[str, Any] = field(default_factory=dict)
    space: Mapping[str, Any] = field(default_factory=dict)

    def method(
        self, algorithm: str | None = None, parameters: Mapping[str, object] | None = None
    ) -> Method:
        """The algorithm with its parameters checked. The arguments beat the file."""
        load_installed_plugins()
        chosen, own = method_named(algorithm) if algorithm else None, self.parameters
        if own and algorithm and self.algorithm not in (None, algorithm):
            warn(f"{self.source}: its parameters are for {self.algorithm}, so they are left out.")
            own = {}
        with located(self.source):
            if own and not (chosen or self.algorithm):
                raise InputError("there are parameters, but no algorithm is named.")
            method = (chosen or method_named(self.algorithm or "auto")).changed(own)
        return method.changed(parameters or {})


def read_config(path: str | os.PathLike[str] | None) -> Config:
    """The config in a TOML or JSON file; without a file, an empty one."""
    if path is None:
        return Config()
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"config must be a file's path, not a {type(path).__name__}.")
    data = read_data(Path(path))
    with located(path):
        if "subsystem" in data or "table" in data:
            raise InputError("this is a problem file, not a config file.")
        refuse_later_format(whole("format", data.pop("format", None), 1), CONFIG_FORMAT)
        for key in data.keys() - _KEYS:
            raise InputError(
                f"{unknown('key', key, _KEYS)} An algorithm's parameters go under [parameters]."
            )
        for key, expected, rule in (
            ("algorithm", str, "a name"),
            ("parameters", dict, "a table, under [parameters]"),
            ("space", dict, "a table, under [space]"),
        ):
            if key in data and not isinstance(data[key], expected):
                raise InputError(f"{key} is {shown(data[key])}; it must be {rule}.")
        load_installed_plugins()
        data["algorithm"] = as_known(data.get("algorithm"), algorithm_names())
        data["seed"] = whole("seed", data.get("seed"), 0)
        data["evaluations"] = whole("evaluations", data.get("evaluations"), 1)
    return Config(os.fspath(path), **data)


def whole(name: str, value: object, least: int) -> int | None:
    """`value` as a checked whole number. None stays None."""
    if value is None:
        return None
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    if (
        isinstance(value, bool)
        or not isinstance(value, Integral)
        or not least <= int(value) < 2**63
    ):
        hint = ", without quotes" if isinstance(value, str) else ""
        raise InputError(
            f"{name} is {shown(value)}; it must be a whole number from {least} up{hint}."
        )
    return int(value)


def first_given(*values: int | None, default: int) -> int:
    return next((value for value in values if value is not None), default)


def seconds(name: str, value: float | None) -> float | None:
    """`value` as a checked length of time. None stays None."""
    if value is not None and not (isinstance(value, Real) and float(value) > 0):
        raise InputError(f"the {name} is {shown(value)}; it must be a number of seconds above 0.")
    return value
