"""`algorithms`: the registered algorithms and their parameters."""

from typing import Any

from algorithms._core import Keyword
from algorithms._running import Method, algorithm_names, method_named
from rap_problems import InputError
from tuning._settings import search_ends

from ..._plugins import load_installed_plugins
from ..._results import strict
from ..._warning import warn


def algorithms() -> dict[str, dict[str, Any]]:
    """Each registered algorithm's `summary` and `parameters`, by its name."""
    load_installed_plugins()
    return {
        method.name: {
            "summary": method.summary,
            "parameters": {
                name: _described(method, keyword) for name, keyword in method.keywords.items()
            },
        }
        for method in map(method_named, algorithm_names())
    }


def _described(method: Method, keyword: Keyword) -> dict[str, Any]:
    """A faulty range is left out with a warning, so that one plug-in cannot spoil the list."""
    declared, valid, search = keyword.declared, None, None
    try:
        valid = keyword.describe_range() or None
        if declared and declared.search is not None:
            search_ends(keyword)  # Refuses a range that tuning could not try.
            search = strict(list(declared.search))
    except InputError as error:
        warn(f"algorithm {method.name!r}: {error}")
    return {
        "type": keyword.kind.__name__ if keyword.kind else None,
        "default": strict(keyword.default),
        "valid": valid,
        "search": search,
        "help": str(declared.help or "") if declared else "",
    }
