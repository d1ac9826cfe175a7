"""`python -m warehouse`, for when the `weirhouse` command is not on the PATH."""

from warehouse.cli import main

if __name__ == "__main__":
    main(prog_name="weirhouse")
