"""What each result says: its data as a `Document` of sentences, tables and plots."""
