"""What the commands return. Each class joins a result's data to its document and its sheets.

They stand above both, so that the documents and the plots need know only the data.
"""
