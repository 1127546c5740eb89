"""The notes of a result: what its reader must know of the problem and of the design."""
