"""Rebuild a full proof from its logical steps, by parsing their formulas to find the syntax steps.

The machine checks what is made here, so only `databases.py`, which says what a proof may cite, must be
trusted.
"""
