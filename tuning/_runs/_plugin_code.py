"""A plug-in's code: which modules it is made of, its digest, and its pickle by value."""

import ast
import hashlib
import inspect
import io
import pkgutil
import site
import sys
import sysconfig
from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack, suppress
from pathlib import Path
from types import CodeType, ModuleType
from typing import Any

import numpy as np

from rap_problems import InputError
from rap_problems._core import is_built_in

_OUR_PACKAGES = ("rapopt", "tuning", "algorithms", "rap_problems")


def plugin_modules(code: object) -> list[ModuleType]:
    """The module that defines `code`, then those of its package or its folder that it draws on."""
    home = sys.modules.get(getattr(code, "__module__", ""))
    if home is None or is_built_in(code) or _package(home) in ("pymoo", *sys.stdlib_module_names):
        return []
    folder = _import_folder(home) or Path.cwd()
    shared = folder in _library_folders()
    found = [home]
    for module in found:
        for value in list(vars(module).values()):
            other = value if isinstance(value, ModuleType) else _module_of(value)
            if other is None or other in found or _package(other) in _OUR_PACKAGES:
                continue
            if _import_folder(other) == folder and (
                _package(other) == _package(home) or not shared
            ):
                found.append(other)
    return found


def any_plugin(codes: Iterable[object]) -> bool:
    """Whether any of these structures and algorithms is not the project's own."""
    return not all(map(is_built_in, codes))


def code_digest(code: object) -> str | None:
    """Changes when a plug-in is edited. None for the project's own code."""
    if is_built_in(code):
        return None
    modules = plugin_modules(code)
    # A script or a notebook also holds the call of the study, which may change freely.
    files = [module for module in modules if module.__name__ != "__main__" and _file(module)]
    sources = [(_file(module) or Path()).read_bytes().replace(b"\r\n", b"\n") for module in files]
    if files[:1] != modules[:1] or not modules:
        sources.append(_definition(code).encode(errors="replace"))
    return hashlib.sha256(b"\0".join(sources)).hexdigest()[:16]


def imports_digest(codes: Iterable[object]) -> str | None:
    """Changes with the files that plug-ins import from beside them, beyond those of `code_digest`.

    Those are the files from which only constants are taken, or that a function imports.
    """
    digests = set()
    for code in codes:
        modules = plugin_modules(code)
        covered = {file.resolve() for module in modules if (file := _file(module))}
        for file in _imported_files(modules) - covered:
            digests.add(hashlib.sha256(file.read_bytes().replace(b"\r\n", b"\n")).hexdigest())
    return hashlib.sha256("".join(sorted(digests)).encode()).hexdigest()[:16] if digests else None


def _imported_files(modules: Sequence[ModuleType]) -> set[Path]:
    """The files of a plug-in's modules, and all those of its own that their source imports."""
    if not modules:
        return set()
    folder = _import_folder(modules[0]) or Path.cwd().resolve()
    only = _package(modules[0]) if folder in _library_folders() else None
    files = [file.resolve() for module in modules if (file := _file(module))]
    for file in files:
        for parts in _imported_names(file, folder):
            if parts[0] in _OUR_PACKAGES or only not in (None, parts[0]):
                continue
            for depth in range(1, len(parts) + 1):
                stem = folder.joinpath(*parts[:depth])
                found = (stem / "__init__.py", stem.with_name(f"{stem.name}.py"))
                files += [each for each in found if each.is_file() and each not in files]
    return set(files)


def _imported_names(file: Path, folder: Path) -> Iterator[list[str]]:
    """The dotted name, in parts, of all that a file imports anywhere in its source."""
    try:
        tree = ast.parse(file.read_bytes())
        package = file.parent.relative_to(folder).parts
    except (SyntaxError, ValueError):
        return
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            yield from (alias.name.split(".") for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            base = package[: len(package) - node.level + 1] if node.level else ()
            module = node.module.split(".") if node.module else []
            yield from ([*base, *module, alias.name] for alias in node.names)


def pickled(work: object, plugins: Iterable[object]) -> bytes:
    """`work` with the code of `plugins` inside it, for a process that cannot import them."""
    import cloudpickle

    modules = {module for code in plugins for module in plugin_modules(code)}
    with ExitStack() as stack:
        for module in modules:
            if module.__name__ not in cloudpickle.list_registry_pickle_by_value():
                cloudpickle.register_pickle_by_value(module)
                stack.callback(cloudpickle.unregister_pickle_by_value, module)
        try:
            return _dumps(work, modules)
        except Exception as error:
            cause = f"{type(error).__name__}: {error}"
    # An installed package may hold what no pickle can. Workers that have it too can import it.
    if modules and all(_import_folder(module) in _library_folders() for module in modules):
        with suppress(Exception):
            return bytes(cloudpickle.dumps(work))
    raise InputError(
        f"a plug-in cannot be sent to the workers ({cause}); keep open files, locks and the like "
        "out of its globals, or use --jobs 1."
    )


def _dumps(work: object, by_value: set[ModuleType]) -> bytes:
    """A pickle in which no numpy function is looked up in a module that goes `by_value`.

    Such a function, as most of scipy.special's are, does not know its own module. pickle would
    take the first that holds it, which may be the plug-in that imported it.
    """
    import cloudpickle

    class Pickler(cloudpickle.Pickler):
        def reducer_override(self, value: object) -> Any:
            if isinstance(value, np.ufunc):
                for name, module in list(sys.modules.items()):
                    holds_it = getattr(module, "__dict__", {}).get(value.__name__) is value
                    if holds_it and module not in by_value and not name.startswith("__"):
                        return pkgutil.resolve_name, (f"{name}:{value.__name__}",)
            return super().reducer_override(value)

    content = io.BytesIO()
    Pickler(content).dump(work)
    return content.getvalue()


def _module_of(value: object) -> ModuleType | None:
    definition = value if inspect.isclass(value) or inspect.isfunction(value) else type(value)
    return sys.modules.get(definition.__module__)


def _package(module: ModuleType) -> str:
    return module.__name__.partition(".")[0]


def _file(module: ModuleType) -> Path | None:
    name = vars(module).get("__file__")
    return Path(name) if name and name.endswith(".py") and Path(name).is_file() else None


def _import_folder(module: ModuleType) -> Path | None:
    """The entry of `sys.path` that a source module is found through."""
    if (file := _file(module)) is None:
        return None
    parents = file.resolve().parents
    depth = module.__name__.count(".") + (file.name == "__init__.py")
    return parents[min(depth, len(parents) - 1)]


def _library_folders() -> set[Path]:
    folders = [*site.getsitepackages(), site.getusersitepackages(), sysconfig.get_path("stdlib")]
    return {Path(folder).resolve() for folder in folders}


def _definition(code: Any) -> str:
    """The source of a function or class, or else its compiled code."""
    try:
        return inspect.getsource(code)
    except (OSError, TypeError):
        members = vars(code).values() if inspect.isclass(code) else [code]
        return "".join(
            _compiled(member.__code__) for member in members if inspect.isfunction(member)
        )


def _compiled(code: CodeType) -> str:
    constants = [
        _compiled(value)
        if isinstance(value, CodeType)
        else repr(sorted(map(repr, value)) if isinstance(value, frozenset) else value)
        for value in code.co_consts
    ]
    return f"{code.co_code.hex()}{code.co_names}{constants}"
