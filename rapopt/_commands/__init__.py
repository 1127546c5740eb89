"""A folder for each command: its run, result, document, plots and command line."""
