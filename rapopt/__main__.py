"""The `rapopt` command, which is also `python -m rapopt`."""

import gc
import sys

_INTERRUPTED = 130


def _run() -> None:
    try:
        # Imports make many objects and no garbage, so the collector need never look at them.
        gc.disable()
        # Imported here, so that Ctrl-C during start-up is as quiet as later on.
        from ._cli import app_for, main

        app_for(sys.argv[1:])  # This imports the command.
        gc.freeze()
        gc.enable()
        main()
    except KeyboardInterrupt:
        sys.exit(_INTERRUPTED)


if __name__ == "__main__":
    _run()
