"""The tests of a fitted model, written once against `Model`.

Nothing here names a class of another library.
"""
