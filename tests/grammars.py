"""Random databases whose syntax is ambiguous, left-recursive or not context-free."""

TWO_SORTS = """$c A B |- a b $. $v x0 x1 x2 y0 y1 y2 $.
fx0 $f A x0 $. fx1 $f A x1 $. fx2 $f A x2 $. fy0 $f B y0 $. fy1 $f B y1 $. fy2 $f B y2 $.
"""
VARIABLES = ["x0", "x1", "x2", "y0", "y1", "y2"]


def sort_of(variable):
    return "A" if variable[0] == "x" else "B"


def random_grammar(rng, repeats):
    """Syntax axioms that overlap, some under a `$d`; one logical axiom; and true instances of it."""

    def axiom(label, typecode, sizes):
        body = [rng.choice(["a", "b", *VARIABLES]) for _ in range(rng.choice(sizes))]
        body = body if repeats else list(dict.fromkeys(body))
        variables = [each for each in VARIABLES if each in body]
        apart = f"$d {variables[0]} {variables[1]} $." if len(variables) > 1 and rng.random() < 0.4 else ""
        lines.append(f"${{ {apart} {label} $a {typecode} {' '.join(body)} $. $}}")
        return label, typecode, body, variables

    def instance(rule, depth):
        label, _, body, variables = rule
        values = {each: phrase(sort_of(each), depth) for each in variables}
        symbols = [symbol for each in body for symbol in (values[each][0] if each in values else [each])]
        return symbols, [*(step for each in variables for step in values[each][1]), label]

    def phrase(sort, depth):
        choices = [each for each in syntax if each[1] == sort]
        if depth and choices and rng.random() < 0.8:
            return instance(rng.choice(choices), depth - 1)
        variable = rng.choice([each for each in VARIABLES if sort_of(each) == sort])
        return [variable], [f"f{variable}"]

    lines = [TWO_SORTS]
    syntax = [axiom(f"s{number}", rng.choice("AB"), [0, 1, 2, 2, 3]) for number in range(rng.randrange(2, 7))]
    logical = axiom("ax", "|-", [1, 2, 3, 4])
    lines.append("$d x0 x1 y0 $. $d x1 x2 y1 y2 $.")
    for number in range(8):
        symbols, proof = instance(logical, 2)
        lines.append(f"t{number} $p |- {' '.join(symbols)} $= {' '.join(proof)} $.")
    return "\n".join(lines)
