"""Find the label, the premises and the missing steps behind each line of a draft.

Nothing here is trusted. What it finds is run on the stack machine, which alone calls a proof verified.
"""
