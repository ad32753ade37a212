"""Measures of the suite itself: mutants, faulty engines and engines that are right."""
