"""The registered models and their fields, by the names that a sheet may give them."""

from rap_problems._core import unknown
from rap_problems._keys import BUILT_IN_MODEL
from rap_problems._models import fields_of, has_default, registered_models

from ._headings import squashed

# The squashed headers of a column that may name each row's model.
MODEL_LABELS = ("model", "subsystemmodel")


def model_named(text: str) -> str | None:
    """The registered model that `text` spells, in any letter case and with any punctuation."""
    models = registered_models()
    if text in models:
        return text
    alike = [name for name in models if squashed(name) == squashed(text)]
    return alike[0] if len(alike) == 1 else None


def field_names(model: str) -> list[str]:
    """The fields of a registered model. The built-in one takes only the standard keys."""
    return [] if model == BUILT_IN_MODEL else list(fields_of(registered_models()[model]))


def required_fields(model: str) -> list[str]:
    return [
        name for name in field_names(model) if not has_default(registered_models()[model], name)
    ]


def unknown_model(text: str) -> str:
    """Say that `text` names no registered model, and what to do."""
    return f"{unknown('model', text[:80], registered_models())} A plug-in's model needs --plugin."
