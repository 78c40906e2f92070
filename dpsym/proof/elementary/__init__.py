"""Deciding statements about rational functions with exp, log, roots and absolute values."""
