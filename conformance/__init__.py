"""Cases, judging, shrinking, the runner and the result."""
