"""Seeded mutants of valid databases, judged by us and by the `metamath` program."""

import random
import re
import subprocess

from support import DEMO, FIXTURES, debian, program

from mmtrace.verifier.database import declarations, parse

Z_RULE = 'Only "$a" and "$p" statement labels may have local label declarations'
"""`metamath` refuses a Z after a hypothesis or a recall. The book does not, and neither do we."""


def seeds(with_hol=True):
    cases = sorted((FIXTURES / "conformance/accept").glob("*.mm"))
    small = [path for path in cases if "include" not in path.name and reference(path) == "verified"]
    real = ["demo0.mm", "miu.mm"] + ["hol.mm"] * with_hol
    paths = [*small, *[DEMO] * 20, *[debian(name) for name in real] * 3]
    return [re.sub(r"(?s)\$\(.*?\$\)", " ", path.read_text()).split() for path in paths]


def reference(path):
    run = subprocess.run(
        [program("metamath"), "set scroll continuous", f'read "{path.name}"', "verify proof *", "exit"],
        cwd=path.parent,
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
        timeout=60,
    )
    if run.stdout.count("?Error") == " ".join(run.stdout.split()).count(Z_RULE) > 0:
        return Z_RULE
    if "?Error" in run.stdout or "?BUG" in run.stdout or run.returncode:
        return "failed"
    return "incomplete" if "were not proved" in run.stdout else "verified"


def _inside(words, openers, closers):
    places, within = [], False
    for index, word in enumerate(words):
        within = within and word not in closers
        places += [index] * within
        within = within or word in openers
    return places


def _disturb(words, places, pool, rng):
    index = rng.choice(places)
    other = rng.choice(pool)
    words[index : index + 1] = rng.choice([[], [other], [other], [other, words[index]], [words[index]] * 2])


def proof_letter(words, rng):
    places = [i for i in _inside(words, ["$="], ["$."]) if re.fullmatch("[A-Z]+", words[i])]
    if places:
        index = rng.choice(places)
        letters = list(words[index])
        _disturb(letters, range(len(letters)), "AABBCCDDEEFFGHIJKTUVZZ?", rng)
        words[index] = "".join(letters)


def label(words, rng):
    defined = [i - 1 for i, word in enumerate(words) if word in ("$f", "$e", "$a", "$p")]
    places = _inside(words, ["$="], ["$."]) if rng.random() < 0.8 else defined
    _disturb(words, places, [words[i] for i in defined] + ["?"], rng)


def disjoint(words, rng):
    variables = [words[i] for i in _inside(words, ["$v"], ["$."])]
    starts = [i for i, word in enumerate(words) if word == "$d"]
    choice = rng.randrange(3) if starts else 0
    if choice == 0:
        index = 1 + rng.choice([i for i, word in enumerate(words) if word in ("$.", "${")])
        words[index:index] = ["$d", *rng.choices(variables, k=rng.choice([1, 2, 2, 2, 3])), "$."]
    elif choice == 1:
        start = rng.choice(starts)
        del words[start : words.index("$.", start) + 1]
    else:
        _disturb(words, _inside(words, ["$d"], ["$."]), variables, rng)


def symbol(words, rng):
    declared = [words[i] for i in _inside(words, ["$c", "$v"], ["$."])]
    _disturb(words, _inside(words, ["$c", "$v", "$f", "$e", "$a", "$p"], ["$.", "$="]), declared, rng)


def brace(words, rng):
    braces = [i for i, word in enumerate(words) if word in ("${", "$}")]
    added = [words.pop(rng.choice(braces))] if braces and rng.random() < 0.6 else ["$}", "${"]
    ends = [i + 1 for i, word in enumerate(words) if word == "$."]
    places = sorted((rng.choice(ends) for _ in added), reverse=True)
    for index, word in list(zip(places, added, strict=True))[: rng.choice([1, 2, 2, 2])]:
        words.insert(index, word)


def mutant(seeds, number):
    rng = random.Random(number)
    original = rng.choice(seeds)
    words = list(original)
    while words == original:
        rng.choice([proof_letter, label, disjoint, symbol, brace])(words, rng)
    return " ".join(words).replace("$. ", "$.\n") + "\n"


SPLINTERS = [
    b" ",
    b"\n",
    b"$",
    b" $( x $) ",
    b"$)",
    b"$(",
    b" $. ",
    b" $= ",
    b"?",
    b"Z",
    b")",
    b"\0",
    b"\v",
    b"\xc3\xa9",
    b":",
]


def rough_mutant(seeds, number):
    """A mutant as above; or, one time in four, a valid database with a few bytes changed."""
    if number % 4:
        return mutant(seeds, number).encode()
    rng = random.Random(number)
    data = " ".join(rng.choice(seeds)).encode()
    at = rng.randrange(len(data))
    return data[:at] + rng.choice([b"", *SPLINTERS]) + data[at + rng.randrange(3) :]


def with_plain_saves(text):
    """The same proofs with no Z that `metamath` objects to: a recall of such a Z names what it saved.

    This follows the book and none of mmtrace's code, but for the list of mandatory hypotheses.
    """
    database = declarations(parse(text))

    def rewritten(found):
        label, listed, letters = found[1], found[3].split(), "".join(found[4].split())
        is_hypothesis = [True] * len(database.labels[label].mandatory())
        is_hypothesis += [database.labels[each].is_hypothesis for each in listed]
        kept, last, steps = len(is_hypothesis), None, []
        names = list(map(letters_of, range(kept)))
        for step in re.findall("[U-Y]*[A-T]|.", letters):
            if step == "Z" and last is not None:
                names.append(last)
            elif step == "Z":
                last = letters_of(kept)
                names.append(last)
                kept += 1
                steps.append(step)
            elif step == "?":
                last = step
                steps.append(step)
            else:
                code = number_of(step)
                last = names[code] if code >= len(is_hypothesis) or is_hypothesis[code] else None
                steps.append(names[code])
        return f"{label} $p{found[2]}$= ({found[3]}) {''.join(steps)} $."

    return re.sub(r"(\S+) \$p([^$]*)\$= \(([^$)]*)\)([^$]*)\$\.", rewritten, text)


def number_of(letters):
    number = 0
    for letter in letters[:-1]:
        number = 5 * number + ord(letter) - ord("T")
    return 20 * number + ord(letters[-1]) - ord("A")


def letters_of(number):
    number, last = divmod(number, 20)
    letters = chr(ord("A") + last)
    while number:
        number, digit = divmod(number - 1, 5)
        letters = chr(ord("U") + digit) + letters
    return letters
