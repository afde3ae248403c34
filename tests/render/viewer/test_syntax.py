import pytest
from support import DEMO, FIXTURES, debian

from mmtrace.render.comments import Comments
from mmtrace.render.viewer.glossary import Glossary
from mmtrace.render.viewer.syntax import in_a_sentence
from mmtrace.verifier import load, parse

HEAD = "$c wff |- ( ) -> ~ & <-> T $. $v p q $. wp $f wff p $. wq $f wff q $. wi $a wff ( p -> q ) $. "


def syntax_of(database):
    return Glossary(database, Comments(database)).syntax


def test_a_definition_needs_no_prefix():
    syntax = syntax_of(load(FIXTURES / "notation.mm"))
    defined = {label: labels for label, labels in syntax.definitions.items() if labels}
    assert defined == {"one": ["one-is"], "even": ["doubles"]}
    assert [syntax.primitives[label] for label in ("plus", "zero", "every")] == [
        "commute",
        "neutral",
        "within",
    ]
    assert list(map(syntax.kind, ["one", "one-is", "neutral"])) == ["syntax", "definition", "axiom"]


def test_a_definition_defines_only_what_stands_leftmost():
    text = "wt $a wff T $. wn $a wff ~ p $. df-t $a |- ( T -> ~ p ) $. df-n $a |- ( ~ p -> p ) $."
    syntax = syntax_of(parse(f"{HEAD} ax-1 $a |- ( p -> p ) $. {text}"))
    assert syntax.definitions == {"wi": [], "wt": ["df-t"], "wn": ["df-n"]}


def test_syntax_without_a_constant_of_its_own_is_known_by_its_shape():
    text = "w3 $a wff ( p q ) $. ax-2 $a |- ( q -> q ) $. df-3 $a |- ( ( q p ) -> p ) $."
    assert syntax_of(parse(HEAD + text)).definitions["w3"] == ["df-3"]


def test_an_axiom_that_only_starts_with_new_syntax_is_no_definition():
    text = "k $a |- ( p -> ( q -> p ) ) $. wa $a wff ( p & q ) $. left $a |- ( ( p & q ) -> p ) $."
    assert syntax_of(parse(HEAD + text)).primitives == {"wi": "k", "wa": "left"}


def test_a_directive_that_names_nothing_is_passed_over():
    text = "$( $j definition 'nowhere' for 'wi'; definition 'wp' for 'wi'; definition; primitive 'no'; $)"
    assert syntax_of(parse(HEAD + text)).definitions == {"wi": []}


def test_a_page_gets_only_the_syntax_that_its_formulas_can_use():
    demo = load(DEMO)
    assert Glossary(demo, Comments(demo)).syntax_in(["|- ( ph -> ps )"]) == ["wimp"]


@pytest.mark.parametrize(
    ("description", "sentence"),
    [
        ("Extend wff definition to include pGrp.  More.", "pGrp."),
        ('A value. (Read: " ` F ` of ` A ` .") More.', 'A value. (Read: " ` F ` of ` A ` .")'),
        ("An odd ` tick. More", "An odd ` tick. More"),
        ("", ""),
    ],
)
def test_the_sentence_on_a_symbol(description, sentence):
    assert in_a_sentence(description) == sentence


@pytest.mark.slow
def test_every_definition_of_a_real_database_names_its_syntax():
    database = load(debian("nf.mm"))
    syntax = syntax_of(database)
    defining = {label for labels in syntax.definitions.values() for label in labels}
    assert defining >= {label for label in database.axioms() if label.startswith("df-")}
    assert [syntax.definitions[label] for label in ("wb", "wral", "co")] == [
        ["dfbi1", "df-bi"],
        ["df-ral"],
        ["df-ov"],
    ]
