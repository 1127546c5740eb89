"""`python -m rapopt`, the same as the `rapopt` command."""

from ._cli import main

if __name__ == "__main__":
    main()
