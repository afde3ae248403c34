"""The site and `uses` on a whole library: time against `metamath`, memory, size, and pages in Chromium.

python -m benchmarks.site [DATABASE]
python -m benchmarks.site SITE    # only the pages and the search of a site that is already built
"""

import shutil
import statistics
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple
from urllib.parse import urlsplit
from urllib.request import url2pathname

import orjson
from playwright.sync_api import Browser, sync_playwright

from benchmarks.peer import MMTRACE, SET_MM, peak_megabytes, print_table, reference_seconds, seconds

_QUIET = ["--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking"]
_QUIET += ["--disable-component-update", "--disable-sync"]
_SAMPLE = 12  # pages at even distances, beside the largest
_PAINTED = """async () => {
  while (!document.querySelector(".step")) await new Promise((go) => setTimeout(go, 5));
  await new Promise((go) => requestAnimationFrame(() => setTimeout(go)));
  return performance.now();
}"""
_SCROLLED = """async () => {
  const times = [];
  while (times.length < 600 && (times.length < 2 || scrollY + innerHeight < document.body.scrollHeight - 1)) {
    scrollBy(0, 100);
    times.push(await new Promise(requestAnimationFrame));
  }
  return times.slice(1).map((time, index) => time - times[index]);
}"""

_QUERIES = Path(__file__).with_name("queries.tsv")
_ANSWERED = """async (query) => {
  const [box, start] = [document.querySelector("#search"), performance.now()];
  box.value = query;
  box.dispatchEvent(new Event("input"));
  const isAnswer = (heading) => / statements? for /.test(heading) && heading.endsWith(`“${query}”`);
  while (!isAnswer(document.querySelector("h1").textContent)) await new Promise((go) => setTimeout(go, 2));
  await new Promise((go) => requestAnimationFrame(() => setTimeout(go)));
  const links = [...document.querySelectorAll(".statements li > :first-child a")];
  return [performance.now() - start, links.map((link) => link.textContent)];
}"""


class Measured(NamedTuple):
    label: str
    steps: int
    size: int
    names: int
    saving: float
    """The share of its symbols that the names save, their definitions counted in."""


def _content(path: Path) -> Any:
    return orjson.loads(path.read_bytes().partition(b",")[2].removesuffix(b")\n"))


def _proofs(site: Path) -> Iterator[Measured]:
    labels = _content(next(site.glob("*/index.js")))["labels"]
    for path in sorted(site.glob("*/proofs-*.js")):
        for number, proof in _content(path).items():
            size = len(orjson.dumps(proof))
            saving = _saving(proof["names"], proof["formulas"]) if proof["names"] else 0
            yield Measured(labels[int(number)], len(proof["labels"]), size, len(proof["names"]), saving)


def _saving(names: list[tuple[str, str]], formulas: list[str]) -> float:
    lengths: dict[str, int] = {}
    for name, definition in names:
        lengths[name] = sum(lengths.get(symbol, 1) for symbol in definition.split())
    symbols = " ".join(formulas).split()
    shown = len(symbols) + sum(1 + len(definition.split()) for _, definition in names)
    return 1 - shown / sum(lengths.get(symbol, 1) for symbol in symbols)


def _cold_start(browser: Browser, site: Path, label: str) -> tuple[float, float]:
    """The seconds until the steps are painted, and the megabytes loaded, with nothing cached."""
    with browser.new_context(viewport={"width": 1400, "height": 900}, offline=True) as context:
        page = context.new_page()
        files: list[Path] = []
        page.on("request", lambda request: files.append(Path(url2pathname(urlsplit(request.url).path))))
        page.goto(f"{site.as_uri()}/index.html#{label}", wait_until="commit")
        return page.evaluate(_PAINTED) / 1000, sum(file.stat().st_size for file in files) / 1e6


def _frames(browser: Browser, site: Path, label: str) -> list[float]:
    """The milliseconds between frames, while all steps of a proof scroll by at 100 pixels a frame."""
    with browser.new_context(viewport={"width": 1400, "height": 900}, offline=True) as context:
        page = context.new_page()
        page.goto(f"{site.as_uri()}/index.html#{label}")
        page.evaluate(_PAINTED)
        page.keyboard.press("f")
        page.evaluate(_PAINTED)
        return sorted(page.evaluate(_SCROLLED))


def _search_rows(browser: Browser, site: Path) -> Iterator[list[str]]:
    """An answer is timed from the keystroke until its list is painted. The first also loads the index."""
    lines = [line for line in _QUERIES.read_text(encoding="utf-8").splitlines() if not line.startswith("#")]
    right = {query: set(labels.split()) for query, labels in (line.split("\t") for line in lines)}
    with browser.new_context(viewport={"width": 1400, "height": 900}, offline=True) as context:
        page = context.new_page()
        page.goto(f"{site.as_uri()}/index.html")
        page.wait_for_selector("h1")
        first, _ = page.evaluate(_ANSWERED, "set")
        answers = {query: page.evaluate(_ANSWERED, query) for query in right}
    missed = [query for query, (_, labels) in answers.items() if not right[query].intersection(labels[:5])]
    found = f"{len(right) - len(missed)} of {len(right)}" + "".join(f"; not `{query}`" for query in missed)
    yield ["queries with a right answer in the first five", found, "90%"]
    worst, query = max((time, query) for query, (time, _) in answers.items())
    mean = statistics.mean(time for time, _ in answers.values())
    yield ["an answer shows in", f"{mean:.0f} ms; worst {worst:.0f} (`{query}`)", "200 ms"]
    yield ["the first answer, which loads the index", f"{first / 1000:.2f} s", ""]


def _page_rows(site: Path, proofs: list[Measured]) -> Iterator[list[str]]:
    longest = max(proofs, key=lambda each: each.steps)
    largest = sorted(proofs, key=lambda each: each.size)[-3:]
    labels = {each.label for each in [longest, *largest, *proofs[:: len(proofs) // _SAMPLE + 1]]}
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=_QUIET)
        starts = {label: _cold_start(browser, site, label) for label in sorted(labels)}
        frames = _frames(browser, site, longest.label)
        if _content(next(site.glob("*/index.js")))["name"] == SET_MM.name:
            yield from _search_rows(browser, site)
    for column, (name, unit, bar) in enumerate([("a page shows in", "s", 1), ("a page loads", "MB", 5)]):
        worst, label = max((start[column], label) for label, start in starts.items())
        mean = statistics.mean(start[column] for start in starts.values())
        yield [name, f"{mean:.2f} {unit}; worst {worst:.2f} (`{label}`)", f"{bar} {unit}"]
    figures = f"median {statistics.median(frames):.0f} ms; 95% within {frames[len(frames) * 95 // 100]:.0f}"
    yield [f"a frame, scrolling `{longest.label}`", f"{figures}; worst {frames[-1]:.0f}", ""]


def _rows(database: Path, folder: Path) -> Iterator[list[str]]:
    unit = reference_seconds(database)
    yield ["T", f"{unit:.2f} s", ""]
    uses = seconds([*MMTRACE, "uses", database, "--json", "-o", "/dev/null"])
    yield ["`uses --json`, every theorem", f"{uses / unit:.2f} T", "3 T"]
    site = folder / "site"
    start = time.perf_counter()
    memory = peak_megabytes([*MMTRACE, "site", database, "-o", site], 0.5)
    yield ["`site`", f"{(time.perf_counter() - start) / unit:.1f} T", "8 T"]
    yield ["its peak memory", f"{memory:.0f} MB", "1,000 MB"]
    sizes = [path.stat().st_size for path in site.rglob("*") if path.is_file()]
    yield ["its folder", f"{sum(sizes) / 1e6:.0f} MB in {len(sizes):,} files", "400 MB in 5,000"]
    yield from _site_rows(site)


def _site_rows(site: Path) -> Iterator[list[str]]:
    proofs = list(_proofs(site))
    if long := [each for each in proofs if each.steps > 100]:
        savings, names = [each.saving for each in long], statistics.mean(each.names for each in long)
        figures = f"{statistics.mean(savings):.1%} by {names:.1f} names; worst {min(savings):.1%}"
        yield [f"symbols saved in {len(long):,} proofs of over 100 steps", figures, "40%"]
    yield from _page_rows(site, proofs)


def main() -> None:
    database = Path(sys.argv[1]) if sys.argv[1:] else SET_MM
    if shutil.which("chromium") is None:
        raise SystemExit("This benchmark needs Chromium: apt-get install chromium")
    with tempfile.TemporaryDirectory() as folder:
        rows = _site_rows(database.resolve()) if database.is_dir() else _rows(database, Path(folder))
        print_table([database.name, "measured", "bar"], rows)


if __name__ == "__main__":
    main()
