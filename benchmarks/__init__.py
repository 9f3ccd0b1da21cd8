"""Speed beside peers, with the answers checked. Run with make bench."""
