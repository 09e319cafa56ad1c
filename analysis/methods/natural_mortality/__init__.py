"""Natural mortality from longevity, and at age from growth."""
