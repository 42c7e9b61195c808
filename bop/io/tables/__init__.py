"""Text files, worksheets and DataFrames as tables of text cells."""
