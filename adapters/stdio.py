"""`python -m bookproof.adapters.stdio python:MODULE:NAME`: a Python engine as a subprocess."""

import os
import sys

from bookproof.adapters.in_process import as_engine
from bookproof.adapters.python_target import load_python_target
from bookproof.adapters.serve import serve_lines
from bookproof.spec.errors import BadInput


def main(arguments: list[str]) -> int:
    # Whatever the engine prints, from Python or from C, goes to the log and not to the kit.
    with open(os.dup(1), "wb", buffering=0) as replies:
        os.dup2(2, 1)
        sys.stdout = sys.stderr
        try:
            if len(arguments) != 1:
                raise BadInput("usage: python -m bookproof.adapters.stdio python:MODULE:NAME")
            engine = as_engine(load_python_target(arguments[0]))
        except BadInput as error:
            print(error)
            return 2
        serve_lines(engine, sys.stdin.buffer, replies)
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
