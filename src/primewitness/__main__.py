"""`python -m primewitness`."""

import sys

from primewitness.cli.main import main

if __name__ == "__main__":
    sys.exit(main())
