"""What the matching and drill-through theorems share: arbitrary states of the real engine, the
invariant that they meet, the steps from them, and the arguments that serve several rules."""
