"""Published values beside computed ones. The tests check each, and docs/validation.md is made from them."""
