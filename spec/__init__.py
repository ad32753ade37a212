"""The vocabulary: prices, messages, parameters, the clause catalogue and the invariants."""
