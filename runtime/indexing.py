"""A way to tell the C compiler that an index is not negative."""

from typing import Final

UNSIGNED: Final = 0x3FFF_FFFF_FFFF_FFFF
"""For the innermost loops of compiled modules: `array[index & UNSIGNED]`, or `index &= UNSIGNED` beforehand.

Python counts a negative index from the end, so each compiled access tests for one, and gcc takes that for the
usual case. Once it sees that the index cannot be negative, it drops the test. The bounds are still checked,
and an index that was negative after all is now far outside them.
"""
