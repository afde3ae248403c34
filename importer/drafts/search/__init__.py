"""Find the label, the premises and the missing steps behind each line of a draft.

Nothing here is trusted. What it finds is run on the stack machine, which alone calls a proof verified.

Start reading at `prover.py`. For each line, `single.py` looks for one assertion that gives it, and if there
is none, `backward.py` searches for several. The modules share these words:

- A *term* is a formula as a tree. A *pattern* is a term of an assertion, and its variables are numbered
  *slots* (`terms.py`).
- A *lemma* is an assertion, or a few composed into one. A slot is *open* if it is not in the lemma's
  conclusion, so that matching a goal gives it no value (`lemmas.py`).
- A *fact* is a formula that is already known. A *plan* says which premises of a lemma are matched against
  facts, to give the open slots their values. The other premises become subgoals.
- An *option* is a plan with a value for every slot: one way to reduce a goal (`options.py`).
- A *link* is a much-cited lemma that passes through a middle term, as `syl` does (`bridges.py`).
"""
