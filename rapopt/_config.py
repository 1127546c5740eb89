"""Config files: an algorithm, its parameters and its budget, and the space to tune it over."""

import os
import re
import shlex
from collections.abc import Mapping
from dataclasses import dataclass, field
from numbers import Integral, Real
from pathlib import Path
from typing import Any

from algorithms._running import Method, algorithm_names, method_named
from rap_problems import InputError
from rap_problems._core import refuse_later_format, shown, unknown

from ._plugins import load_installed_plugins
from ._reading import read_data
from ._reading._spelling import as_known
from ._systems import located
from ._warning import warn

CONFIG_FORMAT = 1
_DEFAULT_SEED = 1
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
        """The algorithm with its parameters checked. The arguments beat the file.

        `algorithm` may set parameters in place, as in "sa chains=1".
        """
        load_installed_plugins()
        name, in_place = (
            split_algorithm(algorithm) if isinstance(algorithm, str) else (algorithm, {})
        )
        chosen, stored = method_named(name) if name else None, self.parameters
        if stored and name and self.algorithm not in (None, name):
            warn(f"{self.source}: its parameters are for {self.algorithm}, so they are left out.")
            stored = {}
        with located(self.source):
            if stored and not (chosen or self.algorithm):
                raise InputError("there are parameters, but no algorithm is named.")
            method = (chosen or method_named(self.algorithm or "auto")).changed(stored)
        method = method.changed(in_place).changed(parameters or {})
        for key in in_place.keys() & (parameters or {}).keys():
            raise InputError(f"algorithm {algorithm!r}: {key} is also given by --set; keep one.")
        return method


def split_algorithm(text: str) -> tuple[str, dict[str, str]]:
    """The name and the parameters of "sa chains=1 t_start=0.2". The name may be a file's.

    The name of a registered algorithm or of an existing file is taken whole, whatever it holds.
    """
    load_installed_plugins()
    names = algorithm_names()
    if text in names or os.path.isfile(text):  # noqa: PTH113
        return text, {}
    name, *rest = re.split(r"\s+(?=\w+=)", text.strip(), maxsplit=1)
    way_out = 'write KEY=VALUE after the name, with spaces between, as in "sa chains=1".'
    is_file = os.path.isfile(name) or Path(name).suffix.lower() in (".toml", ".json")  # noqa: PTH113
    if name not in names and not is_file:
        for known in names:
            if name.startswith(f"{known} "):
                stray = name.removeprefix(known).strip()
                raise InputError(f"algorithm {text!r}: {stray!r} sets no parameter; {way_out}")
    try:
        # A backslash is a path's, and no escape.
        words = shlex.shlex("".join(rest), posix=True)
        words.whitespace_split, words.escape, words.commenters = True, "", ""
        settings = [word.partition("=") for word in words]
    except ValueError:
        raise InputError(f"algorithm {text!r}: a quote is not closed; close it.") from None
    parameters: dict[str, str] = {}
    for key, sign, value in settings:
        if not (key and sign):
            stray = key + sign + value
            raise InputError(f"algorithm {text!r}: {stray!r} sets no parameter; {way_out}")
        if key in parameters:
            raise InputError(f"algorithm {text!r}: {key} is set twice; keep one.")
        parameters[key] = value
    return name, parameters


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


def checked_seed(seed: int | None, otherwise: int | None = None) -> int:
    """The seed that is given, or else that of a config file, or else the default."""
    seed = otherwise if seed is None else whole("seed", seed, 0)
    return _DEFAULT_SEED if seed is None else seed


def seconds(name: str, value: float | None) -> float | None:
    """`value` as a checked length of time. None stays None."""
    if value is not None and not (isinstance(value, Real) and float(value) > 0):
        raise InputError(f"the {name} is {shown(value)}; it must be a number of seconds above 0.")
    return value
