"""What `auto` does with real decisions: it searches the whole variables, and polishes the rest.

`_search` tells the story. None of it is a proof, since nothing is known of a model's shape.
"""

from ._search import search_and_polish

__all__ = ["search_and_polish"]
