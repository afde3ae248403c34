from mmtrace.render.viewer.prominence import Prominence

AXIOMS = {label: [] for label in "abcde"}


def test_a_rule_that_many_cite_is_glue_and_a_lemma_of_the_same_size_is_not():
    users = {f"user{number}": ["rule"] for number in range(9)}
    cited = AXIOMS | {"rule": [*AXIOMS], "lemma": [*AXIOMS]} | users | {"goal": ["rule", "lemma", *AXIOMS]}
    assert Prominence(cited).key_theorems(cited["goal"]) == ["lemma"]


def test_only_a_few_stand_out_the_greatest_first():
    lemmas = {f"lemma{number}": [*AXIOMS] for number in range(40)}
    lemmas["lemma39"] = [*AXIOMS, "lemma0"]
    keys = Prominence(AXIOMS | lemmas | {"goal": [*lemmas]}).key_theorems([*lemmas])
    assert len(keys) == 6 and keys[0] == "lemma39"


def test_a_proof_from_axioms_has_no_key_step():
    assert Prominence(AXIOMS | {"goal": [*AXIOMS]}).key_theorems([*AXIOMS]) == []
