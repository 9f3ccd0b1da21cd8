"""What a log teaches. `learn.py` is the way in, and `lesson.py` holds the result."""
