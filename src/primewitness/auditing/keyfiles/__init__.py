"""Key and parameter files: finding, reading and writing the numbers in them."""
