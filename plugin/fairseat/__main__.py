"""`python -m fairseat` is the `fairseat` command."""

from fairseat.cli import main

if __name__ == "__main__":
    raise SystemExit(main())
