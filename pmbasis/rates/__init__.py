"""What fails: each mode's life as the knowledge has it, and the draws of what is in doubt."""
