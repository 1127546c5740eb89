"""Each result as the tables of the CSV files and workbooks that it is saved in."""
