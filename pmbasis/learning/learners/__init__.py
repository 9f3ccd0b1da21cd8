"""The learners, each of which reads a log for one kind of model. Only `learning/learn.py` may import one."""
