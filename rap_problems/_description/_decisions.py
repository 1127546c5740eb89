"""The counted decisions. Designs, flags, tables and sentences loop over them."""

from .._behaviours import BEHAVIOURS, ChoosingBehaviour
from .._keys._declarations import COMPONENTS, REPAIRMEN

# Those that a subsystem has only with a behaviour; and all, in the order of a design's vector.
BEHAVIOURS_DECISIONS = tuple(behaviour.decision for behaviour in BEHAVIOURS if behaviour.decision)
DECISIONS = (COMPONENTS, REPAIRMEN, *BEHAVIOURS_DECISIONS)
# Those beside the components, which a design may lack.
FURTHER_DECISIONS = DECISIONS[1:]
# The behaviours that let a time be chosen, by the name of that decision among a design's `choices`.
TIME_CHOICES = {each.choice: each for each in BEHAVIOURS if issubclass(each, ChoosingBehaviour)}


def keys_allow(subsystem: object, decision: str) -> bool:
    """False if the decision is a behaviour's, and the subsystem does not turn that on."""
    return all(
        getattr(subsystem, behaviour.switch)
        for behaviour in BEHAVIOURS
        if behaviour.decision and behaviour.decision.name == decision
    )
