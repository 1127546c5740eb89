"""The exact search of a network: branch and bound down its decision diagram."""
