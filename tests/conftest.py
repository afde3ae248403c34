import orjson
import pytest
from hypothesis import HealthCheck, settings
from support import DEMO, debian

from mmtrace.exporter import read_proof
from mmtrace.verifier import load, parse

# No test may fail because the machine is busy.
settings.register_profile("untimed", deadline=None, suppress_health_check=[HealthCheck.too_slow])
settings.load_profile("untimed")

HOSTILE_TEXTS = [
    "</script><script>document.title='run'</script>",
    "<!--<script>",
    "<img src=x onerror=\"document.title='run'\">",
    "a&amp;b ]]> &#60;",
    '"]; evil -> 0 [label="',
    "\\N \\l ends in \\",
    "\\input{/etc/passwd} 100% $x^2_#~",
    '=HYPERLINK("x");=1,2',
    " +1",
    "[bold red]markup[/] {{ 7 * 7 }}",
    "\x1b[31mred\x07\x00\x9b\u202e",
    "two\nlines\r",
    "..",
    "-rf",
    "../../up",
    "定理 ∀",
]

HOSTILE_DATABASE = r"""
$c t |- </script> <!-- & " \ % <b> $.  $v a b $.
ta $f t a $.  tb $f t b $.
-x $a |- </script> <!-- & " \ % <b> a $.
${ e1 $e |- </script> <!-- & " \ % <b> a $.  step $a |- & a $. $}
${ e2 $e |- </script> <!-- & " \ % <b> b $.  e3 $e |- & a $.  join $a |- % a b $. $}
.. $p |- % a b $= ta tb tb -x ta ta -x step join $.
$( $t althtmldef "%" as "<img src='http://localhost/x' onerror='document.title=1'>&lt;i&gt;"; $)
"""


@pytest.fixture(scope="session")
def demo():
    return load(DEMO)


@pytest.fixture
def mp2(demo):
    return read_proof(demo, "mp2")


@pytest.fixture
def ladder(demo):
    return read_proof(demo, "ladder")


@pytest.fixture(scope="session")
def set_mm():
    return load(debian("set.mm"))


@pytest.fixture(scope="session")
def hostile_texts():
    return HOSTILE_TEXTS


@pytest.fixture(params=HOSTILE_TEXTS, ids=range(len(HOSTILE_TEXTS)))
def hostile(request):
    return request.param


@pytest.fixture(scope="session")
def hostile_database():
    return parse(HOSTILE_DATABASE)


@pytest.fixture(scope="session")
def dag_file(tmp_path_factory):
    """A function from generic DAGs to a file that holds them."""

    def write(dags):
        path = tmp_path_factory.mktemp("dags") / "<b>&library.jsonl"
        path.write_bytes(b"".join(orjson.dumps(dag) + b"\n" for dag in dags))
        return path

    return write
