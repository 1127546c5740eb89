"""The `rapopt` command, which is also `python -m rapopt`."""

import sys

_INTERRUPTED = 130


def _run() -> None:
    try:
        # Imported here, so that Ctrl-C during start-up is as quiet as later on.
        from ._cli import main

        main()
    except KeyboardInterrupt:
        sys.exit(_INTERRUPTED)


if __name__ == "__main__":
    _run()
