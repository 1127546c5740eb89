"""The command `ui`: a workbench in the browser, on top of the other commands."""
