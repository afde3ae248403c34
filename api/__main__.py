"""`python -m mmtrace` is the `mmtrace` command."""

from mmtrace.cli import main

if __name__ == "__main__":
    main()
