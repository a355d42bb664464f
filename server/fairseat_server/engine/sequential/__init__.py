"""What all rules with rounds share: the loop, the ties, the record and exact money."""
