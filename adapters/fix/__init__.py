"""FIX 4.2: the kit as a client of a gateway, and any engine as a gateway."""
