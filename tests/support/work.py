"""A measure of work that, unlike time, is the same on every run."""

import gc
import sys


def lines_run(function, *arguments):
    """How many lines of Python the call executes."""
    count = 0

    def tracer(frame, event, argument):
        nonlocal count
        count += event == "line"
        return tracer

    previous = sys.gettrace()
    # A collection would run finalizers and callbacks, whose lines are not the call's.
    gc.disable()
    sys.settrace(tracer)
    try:
        function(*arguments)
    finally:
        sys.settrace(previous)
        gc.enable()
    return count
