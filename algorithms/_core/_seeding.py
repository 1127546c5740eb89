"""Make a run follow its seed, also where no generator is handed on."""

import random
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

import numpy as np

_generator: ContextVar[np.random.Generator | None] = ContextVar("generator", default=None)


@contextmanager
def seeded(seed: int) -> Iterator[None]:
    """Within the block, `random`, `np.random` and `generator_of_run` follow `seed`.

    Plug-ins often draw from the first two. Their states are put back afterwards.
    """
    python_state, numpy_state = random.getstate(), np.random.get_state()  # noqa: NPY002
    random.seed(seed)
    # numpy's global generator takes 32 bits at a time.
    np.random.seed(seed if seed < 2**32 else divmod(seed, 2**32))  # noqa: NPY002
    # Another stream than that of the algorithm's own generator, which has the same seed.
    token = _generator.set(np.random.default_rng([seed, 1]))
    try:
        yield
    finally:
        _generator.reset(token)
        random.setstate(python_state)
        np.random.set_state(numpy_state)  # noqa: NPY002


def generator_of_run() -> np.random.Generator | None:
    """The generator for an operator that is given none, if rapopt is making a run."""
    return _generator.get()
