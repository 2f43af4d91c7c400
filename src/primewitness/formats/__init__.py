"""Numbers as text, lists and tables of them, and key and parameter files."""
