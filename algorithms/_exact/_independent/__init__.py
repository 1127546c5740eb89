"""What lines, networks and trees share, since each option there has an A and a U of its own."""
