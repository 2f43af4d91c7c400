"""Numbers as text, and lists and tables of them."""
