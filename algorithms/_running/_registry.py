"""The algorithms that a command or a config file may name."""

import inspect
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from functools import cache
from pkgutil import resolve_name
from typing import Any, TypeVar, cast

from rap_problems import InputError
from rap_problems._core import describe, is_built_in, refuse_taken_name, unknown

from .._core import OPENING, Keyword, Value, checked_values, keywords_of
from ._revisions import (
    EARLIER_REVISIONS,
    FIRST_REVISION,
    keywords_at,
    latest_revision,
    revision_of_operators,
)

Factory = TypeVar("Factory", bound=Callable[..., Any])

_WITHOUT_OPENING = ("auto", "exact", "exhaustive", "ils")
# A plug-in may have had one of these names before a built-in algorithm did, and keeps it.
_YIELDING_NAMES = ("ils", "random", "mopso")


def labelled(name: str, opening: float) -> str:
    """What a run is called wherever it shows."""
    return f"{name} after ils" if opening else name


@dataclass(frozen=True)
class Method:
    """A registered algorithm, with a checked choice of its parameters.

    With an `earlier_revision` it only describes the stored runs of a study, and can make no more.
    """

    name: str
    factory: Callable[..., Any]
    parameters: Mapping[str, Value]
    earlier_revision: int | None = None

    @property
    def keywords(self) -> dict[str, Keyword]:
        keywords = keywords_of(self.factory)
        if self.earlier_revision and (base := _declaring_built_in(self.factory)):
            return keywords_at(base, self.earlier_revision, keywords)
        return keywords

    @property
    def revision(self) -> int:
        """A number that rises when a release changes this algorithm, or the one it is built on."""
        if self.earlier_revision:
            return self.earlier_revision
        if is_built_in(self.factory):
            return latest_revision(_declaring_built_in(self.factory) or self.name)
        return _revision_of_plug_in(self.name, self.factory)

    @property
    def is_alias(self) -> bool:
        """Whether it is a built-in algorithm that has revisions, under a name of the user's."""
        base = _declaring_built_in(self.factory)
        return is_built_in(self.factory) and base not in (None, self.name)

    def at_revision(self, revision: int) -> "Method":
        """This method as it was then, or as it is if it has had no such earlier revision."""
        if not FIRST_REVISION <= revision < self.revision:
            return self
        return replace(self, parameters={}, earlier_revision=revision).changed(self.parameters)

    @property
    def summary(self) -> str:
        return (inspect.getdoc(self.factory) or "").partition("\n")[0]

    @property
    def setting(self) -> dict[str, Value]:
        """Every parameter's value, the defaults too."""
        return {name: key.default for name, key in self.keywords.items()} | dict(self.parameters)

    @property
    def opening_key(self) -> str | None:
        """The parameter that gives it an opening, if it can have one.

        It need not be in the signature. A plug-in's own `opening` may mean something else.
        """
        if is_built_in(self.factory):
            return None if self.name in _WITHOUT_OPENING else OPENING.name
        return f"ils_{OPENING.name}" if OPENING.name in self.keywords else OPENING.name

    def with_opening(self, share: float | None) -> "Method":
        """The method with this opening, if one is given and it can have one."""
        if share is None:
            return self
        checked = OPENING.checked(share)
        return self.changed({self.opening_key: checked}) if self.opening_key else self

    def opening_of(self, algorithm: Any) -> float:
        """The share of a run that ils takes first. `algorithm` is what `build` gave."""
        if self.opening_key is None:
            return 0.0
        from .._metaheuristics._opening import opening_of

        return opening_of(algorithm, cast(float | None, self.parameters.get(self.opening_key)))

    def changed(self, parameters: Mapping[str, object]) -> "Method":
        opening = {key: replace(OPENING, name=key)} if (key := self.opening_key) else {}
        checked = checked_values(self.name, opening | self.keywords, parameters)
        return replace(self, parameters={**self.parameters, **checked})

    def build(self) -> Any:
        arguments = {
            name: value for name, value in self.parameters.items() if name in self.keywords
        }
        with self.blamed():
            algorithm = self.factory(**arguments)
        if not (is_built_in(self.factory) or hasattr(algorithm, "has_next")):
            raise InputError(f"algorithm {self.name!r} must return a pymoo Algorithm.")
        return algorithm

    @contextmanager
    def blamed(self) -> Iterator[None]:
        """Report a plug-in's failure as bad input, with the line where it happened."""
        try:
            yield
        except Exception as error:
            if isinstance(error, InputError) or is_built_in(self.factory):
                raise
            raise InputError(f"algorithm {self.name!r} failed: {describe(error)}") from error


# A built-in may stand here as "module:name" until it is needed, which keeps start-up short.
_factories: dict[str, Callable[..., Any] | str] = {}


def register_lazily(name: str, location: str) -> None:
    _factories[name] = location


def _factory(name: str) -> Callable[..., Any]:
    entry = _factories[name]
    return cast(Callable[..., Any], resolve_name(entry)) if isinstance(entry, str) else entry


@cache
def _declaring_built_in(factory: Callable[..., Any]) -> str | None:
    """The built-in algorithm with earlier revisions whose parameters these are, if any."""
    constructor = getattr(factory, "__init__", None)
    for name in EARLIER_REVISIONS:
        base = _factory(name)
        if factory is base or (inspect.isclass(base) and constructor is base.__init__):
            return name
    return None


@cache
def _revision_of_plug_in(name: str, factory: Callable[..., Any]) -> int:
    """A plug-in changes with the built-in algorithm or operator that it is made of.

    That may depend on its parameters, so any class that its function names counts too.
    """
    code, known = getattr(factory, "__code__", None), getattr(factory, "__globals__", {})
    names = code.co_names if code else ()
    classes = [known[each] for each in names if inspect.isclass(known.get(each))]
    revision = FIRST_REVISION
    with suppress(InputError):
        algorithm = Method(name, factory, {}).build()
        classes.append(type(algorithm))
        in_its_file = getattr(inspect.getmodule(factory), "__dict__", known)
        revision = revision_of_operators(algorithm, in_its_file.values())
    for base_name in EARLIER_REVISIONS:
        base = _factory(base_name)
        if any(base in each.__mro__ for each in classes):
            return latest_revision(base_name)
    return revision


def register_algorithm(name: str) -> Callable[[Factory], Factory]:
    """Make a function that returns a pymoo `Algorithm` available under `name`.

    Its keywords, which all need defaults, are the algorithm's parameters.
    """
    if not isinstance(name, str) or not name:
        raise InputError('register_algorithm takes a name, as in @register_algorithm("my-ga").')

    def register(factory: Factory) -> Factory:
        holder = _factory(name) if name in _factories else None
        if not (name in _YIELDING_NAMES and is_built_in(holder)):
            refuse_taken_name("algorithm", name, holder, factory)
        keywords_of(factory)
        _factories[name] = factory
        return factory

    return register


def algorithm_names() -> list[str]:
    return list(_factories)


def method_named(name: str, parameters: Mapping[str, object] | None = None) -> Method:
    if not isinstance(name, str):
        raise InputError(
            f"an algorithm is given by its name, not as a {type(name).__name__}; register yours "
            "with register_algorithm, or run it with pymoo's minimize."
        )
    if name not in _factories:
        raise InputError(f"{unknown('algorithm', name, _factories)} A plug-in's needs --plugin.")
    return Method(name, _factory(name), {}).changed(parameters or {})
