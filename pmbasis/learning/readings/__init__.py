"""What condition readings do to the rates."""
