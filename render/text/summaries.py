"""What reordering does for a whole library, in one screen of text."""

from collections.abc import Iterable
from heapq import nlargest

from mmtrace.library.gains import Gain, UnfinishedGain, saving
from mmtrace.render.text.columns import Column, paint, paragraph, table
from mmtrace.render.wording import counted
from mmtrace.runtime.arguments import expect, expect_width, wrong_argument
from mmtrace.runtime.diagnostics import UsageError

_SHOWN = 15


def summary(gains: Iterable[Gain], *, width: int = 100, colour: bool = False) -> str:
    """How many proofs got better and by how much, and which gain most. Incomplete proofs are only counted."""
    if not isinstance(gains, Iterable):
        raise wrong_argument("gains", "the results of gain()", gains)
    width = expect_width(width)
    everything = [expect("each of gains", each, Gain) for each in gains]
    gains = [each for each in everything if not isinstance(each, UnfinishedGain)]
    unfinished = len(everything) - len(gains)
    left_out = f"Left out of all figures: {counted(unfinished, 'incomplete proof')}."
    if not gains:
        return f"No complete proofs to reorder. {left_out}\n" if unfinished else "No proofs to reorder.\n"
    if len(policies := {each.policy for each in gains}) > 1:
        raise UsageError(
            f"a summary is of one policy, but these gains are of {' and '.join(sorted(policies))}"
        )
    policy = gains[0].policy
    objective = "space" if policy == "min-space" else "cumulative cost"
    steps = counted(sum(each.vertices for each in gains), "step")
    title = paragraph(f"{counted(len(gains), 'proof')}: {steps}, policy {policy}", width)
    parts = [[paint(line, "bold", colour) for line in title], _totals(gains, width, colour)]
    if unfinished:
        parts[0] += paragraph(left_out, width)
    if gains[0].optimal is not None:
        proved = sum(bool(each.optimal) for each in gains)
        share = f"{counted(proved, 'proof')} ({proved / len(gains):.1%})"
        parts.append(paragraph(f"{objective.capitalize()} is proved optimal for {share}.", width))
    if best := [each for each in nlargest(_SHOWN, gains, key=Gain.rank) if each.rank()[1] > 0]:
        parts += [[paint(f"Largest gains in {objective}", "bold", colour)], _leaders(best, width, colour)]
    parts.append(paragraph("List a proof with -t LABEL, or all of them with -t '*'.", width))
    return "\n\n".join(map("\n".join, parts)) + "\n"


def _totals(gains: list[Gain], width: int, colour: bool) -> list[str]:
    from statistics import fmean, median

    rows = []
    for metric, pairs in (
        ("space", [each.space for each in gains]),
        ("cumulative cost", [each.cost for each in gains]),
    ):
        saved = [saving(*pair) for pair in pairs]
        better, worse = sum(share > 0 for share in saved), sum(share < 0 for share in saved)
        counts = [f"{count:,}" for count in (better, len(saved) - better - worse, worse)]
        rows.append([metric, *counts, f"{fmean(saved):.2f}%", f"{median(saved):.2f}%", ""])
    figures = [Column(title, right=True) for title in ("better", "same", "worse", "mean gain", "median")]
    return table([Column(""), *figures, Column("")], rows, width, colour)


def _leaders(gains: list[Gain], width: int, colour: bool) -> list[str]:
    columns = [Column("theorem", style="label"), Column("steps", right=True)]
    columns += [Column(title, right=True) for title in ("space", "after", "cost", "after")]
    rows = [
        [
            each.theorem,
            *(f"{n:,}" for n in (each.vertices, *each.space, *each.cost)),
            f"{each.rank()[0]:.1f}%",
            "",
        ]
        for each in gains
    ]
    return table([*columns, Column("gain", right=True, style="better"), Column("")], rows, width, colour)
