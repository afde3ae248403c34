"""The data that the site's search runs on: every statement's words and symbols, and how highly it ranks.

Words and symbols are numbered, and a statement is written with one character for each number. That is half
the size of the text, and a browser can scan it at once, with no index to build. templates/texts.js reads it.
"""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable
from html import unescape
from math import log2
from operator import add

from mmtrace.render.viewer.prominence import Prominence
from mmtrace.render.viewer.records import Record

_BREAK = "$"  # before a section's title, and after a hypothesis; no word or symbol can hold it
_FIRST_CODE = ord("#")
_SURROGATES = range(0xD800, 0xE000)
_CREDIT = re.compile(r"\((?:Contributed|Revised|Proof shortened|New usage|Proof modification) [^()]*\)")
_TAG = re.compile(r"</?[A-Za-z]+>")
_ACCENT = re.compile("[\u0300-\u036f]")
# A word, or the full stop after a sentence, which is not that of an initial, of `e.` or of "p. 3".
_WORD = re.compile(r"[^\W_]+|(?<!\b\w)\.(?=\s)")
_MENTION = re.compile(r"~\s+(\S+)")
_LEMMA = re.compile(r"(?i)(?:\w+ ){0,2}lemma(?: \w{1,3})? (?:for|to|used)\b")


class _Codes(dict[str, str]):
    """Gives each new word the next character."""

    def __missing__(self, word: str) -> str:
        code = _FIRST_CODE + len(self)
        character = self[word] = chr(code if code < _SURROGATES.start else code + len(_SURROGATES))
        return character

    def encode(self, words: list[str]) -> str:
        return "".join(map(self.__getitem__, words))


class SearchIndex:
    def __init__(self) -> None:
        self._words, self._symbols = _Codes(), _Codes()
        self._descriptions: dict[str, str] = {}
        self._formulas: dict[str, str] = {}
        self._titles: list[str] = []
        self._encoded_titles: dict[str, str] = {}
        self._mentions: Counter[str] = Counter()
        self._penalties: dict[str, float] = {}

    def add(self, statement: Record, description: str, title: str, is_discouraged: bool) -> None:
        """Statements come in order. `title` is that of the section which holds this one."""
        label = statement["label"]
        formulas = f" {_BREAK} ".join([*(expr for _, expr in statement["hypotheses"]), statement["expr"]])
        self._formulas[label] = self._symbols.encode(formulas.split())
        mentioned = [each for each in dict.fromkeys(_MENTION.findall(description)) if each != label]
        self._mentions.update(mentioned)
        words = self._words.encode(_words(_CREDIT.sub("", description)))
        # "Alias for ~ ax-mulcom" says nothing, so a restatement takes the words of what it restates.
        if mentioned and self._formulas.get(mentioned[0]) == self._formulas[label]:
            words = self._descriptions[mentioned[0]] + words
        self._descriptions[label] = words
        if title not in self._encoded_titles:
            self._encoded_titles[title] = self._words.encode([_BREAK, *_words(title)])
        self._titles.append(self._encoded_titles[title])
        # By metamath's convention, the users' own workspaces start at the statement called "mathbox".
        in_mathbox = "mathbox" in self._penalties
        penalties = ((3, _LEMMA.match(description)), (2, in_mathbox), (4, is_discouraged))
        self._penalties[label] = sum(points for points, applies in penalties if applies)

    def record(self, prominence: Prominence) -> Record:
        return {
            "words": {
                "vocabulary": list(self._words),
                "text": _lines(map(add, self._descriptions.values(), self._titles)),
            },
            "symbols": {"vocabulary": list(self._symbols), "text": _lines(self._formulas.values())},
            "ranks": [round(self._rank(label, prominence), 1) for label in self._penalties],
        }

    def _rank(self, label: str, prominence: Prominence) -> float:
        """Points for being used, mentioned and hard to prove, where a perfect match of a query gives 10."""
        users, work = min(prominence.users[label], 250), prominence.work[label]
        merit = 0.3 * log2(1 + users) + 0.6 * log2(1 + self._mentions[label]) + 0.15 * log2(1 + work)
        return merit - self._penalties[label]


def _words(text: str) -> list[str]:
    """In lower case and without accents, as templates/words.js reads a query.

    >>> _words("B&eacute;zout's identity, p. 3. See ~ x .")
    ['bezout', 'identity', 'p', '3', 'see', 'x', '.']
    """
    text = unescape(_TAG.sub(" ", text)).lower()
    if not text.isascii():
        text = _ACCENT.sub("", unicodedata.normalize("NFD", text))
    return _WORD.findall(text.replace("'s ", " ") + " ")


def _lines(texts: Iterable[str]) -> str:
    return "".join(f"{text}!" for text in texts)  # "!" comes before the first code
