"""Importing the code that registers a user's structures and algorithms."""

import hashlib
import importlib.util
import sys
from functools import cache
from importlib.metadata import entry_points
from pathlib import Path

from rap_problems import InputError
from rap_problems._core import describe

from ._warning import warn

ENTRY_POINT_GROUP = "rapopt.plugins"
_PREFIX = "rapopt_plugin_"


def load_plugin(path: Path) -> None:
    """Import a Python file, once. It may import the files beside it."""
    if path.suffix != ".py" or not path.is_file():
        raise InputError(f"{path}: there is no such Python file; --plugin takes a FILE.py.")
    path = path.resolve()
    # A name of its own, so that a file called tuning.py or random.py hides nothing.
    name = _PREFIX + hashlib.sha256(bytes(path)).hexdigest()[:12]
    if name in sys.modules:
        return
    spec = importlib.util.spec_from_file_location(name, path)
    assert spec is not None and spec.loader is not None
    module = sys.modules[name] = importlib.util.module_from_spec(spec)
    if str(path.parent) not in sys.path:
        sys.path.append(str(path.parent))
    try:
        spec.loader.exec_module(module)
    except (Exception, SystemExit) as error:
        del sys.modules[name]
        cause = error if isinstance(error, InputError | SyntaxError) else describe(error)
        raise InputError(f"{path}: the plug-in failed: {cause}") from error


def loaded_files() -> list[Path]:
    """Those that `load_plugin` has imported, for another process that is to have them too."""
    modules = (module for name, module in sys.modules.items() if name.startswith(_PREFIX))
    return [Path(module.__file__ or "") for module in modules]


@cache
def load_installed_plugins() -> None:
    """Import what installed packages offer. A broken one must not stop work that needs none."""
    for entry in entry_points(group=ENTRY_POINT_GROUP):
        try:
            entry.load()
        except Exception as error:
            warn(f"the installed plug-in {entry.name!r} is left out: {describe(error)}")
