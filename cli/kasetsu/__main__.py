"""`python -m kasetsu`."""

from kasetsu.cli import main

if __name__ == "__main__":
    main()
