"""The packaged example problems, as the text of their files."""

from importlib.resources import files


def example_names() -> list[str]:
    entries = (entry.name for entry in files(__name__).iterdir())
    return sorted(name.removesuffix(".toml") for name in entries if name.endswith(".toml"))


def example_text(name: str) -> str:
    return (files(__name__) / f"{name}.toml").read_text(encoding="utf-8")
