"""Finding Coq, the cache, and the many ways in which a check can fail."""

import json
import math
import time
from concurrent.futures import ThreadPoolExecutor

import pytest

import dpsym
from dpsym.coq.cache import cache_for, compiled
from dpsym.coq.checking import check, check_assumptions
from dpsym.coq.installation import Coq, NotChecked, find_coq
from dpsym.coq.sources import Source, needed_by

PROVE = "prove 'ddt(V(1)) == U(1)' --all-n --coq"
CLOSED = "print('Closed under the global context')"
USER = Source(
    "User",
    "From Dpsym Require Import Third.\nLemma sum : three = 3. Proof. reflexivity. Qed.\n"
    "Print Assumptions sum.\n",
)


def test_without_coq_the_message_says_what_to_install(cli, tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    status, out, err = cli(PROVE)
    assert (status, out) == (2, "")
    assert "coqc is not installed" in err
    packages = ("algebra", "field", "algebra-tactics", "zify")
    assert f"apt install coq {' '.join(f'libcoq-mathcomp-{name}' for name in packages)}" in err
    assert cli("prove 'ddt(V(1)) == U(1)' --all-n --certificate proof").status == 0


@pytest.mark.parametrize(
    ("details", "complaint"),
    [
        ({"version": "The Coq Proof Assistant, version 8.15.2"}, "this is Coq 8.15.2"),
        ({"version": "The Rocq Prover, version 9.0.0"}, "this is Coq 9.0.0"),
        ({"version": "hello"}, "does not say which version"),
        ({"missing": "mathcomp.zify.zify"}, "from the package libcoq-mathcomp-zify"),
        ({"algebra": "From HB Require Import structures."}, "this is MathComp 2"),
    ],
)
def test_other_versions_are_recognised(stand_in, cli, details, complaint):
    stand_in(**details)
    status, out, err = cli(PROVE)
    assert (status, out) == (2, "")
    assert complaint in err
    assert "works with Coq 8.16, MathComp 1.15" in err


def test_a_stand_in_that_accepts_is_believed(stand_in):
    """So the failures below are due to the one thing that each changes."""
    stand_in(CLOSED)
    assert dpsym.prove("ddt(V(1)) == U(1)", coq=True).checked_by.startswith("Coq 8.16.1")


@pytest.mark.parametrize(
    ("behaviour", "reason"),
    [
        (f"{CLOSED}; sys.exit('line 7: Error: no')", "Coq refused Identity.v: line 7: no"),
        (f"{CLOSED}; os.kill(os.getpid(), signal.SIGKILL)", "it ended with status -9"),
        ("pass", "Coq did not list the assumptions"),
        ("print('Axioms:\\nmagic : False')", "the proof assumes magic"),
    ],
)
def test_a_failure_is_neither_checked_nor_refuted(stand_in, cli, behaviour, reason):
    stand_in(behaviour)
    status, out, _ = cli(f"{PROVE} --json")
    result = json.loads(out)
    assert (status, result["verdict"]) == (3, "proved")
    assert "checked_by" not in result
    assert result["unchecked"].startswith("not checked by Coq: ")
    assert reason in result["unchecked"]


def test_the_time_limit_stops_coq(stand_in, cli):
    stand_in(f"time.sleep(600); {CLOSED}")
    status, out, _ = cli("verify identity-b1 --coq --timeout 0.001")
    assert status == 3
    assert "checked by" not in out
    coq = find_coq()
    with pytest.raises(NotChecked, match="the time limit was reached"):
        check(coq, Source("Identity", ""), cache_for(coq), time.monotonic() + 0.3)


def test_an_interruption_keeps_the_verdict(stand_in):
    stand_in(CLOSED)

    def interrupt(done, total):
        if done == 3:
            raise KeyboardInterrupt

    result = dpsym.prove("ddt(V(1)) == U(1)", coq=True, progress=interrupt)
    assert (result.verdict, result.checked_by) == ("proved", None)
    assert result.unchecked == "not checked by Coq: interrupted"


def test_what_is_not_proved_is_not_sent_to_coq(stand_in, cli, tmp_path):
    stand_in(CLOSED)
    status, out, _ = cli("prove 'W(k) == U(k)*V(k)' --coq --certificate proof")
    assert status == 1
    assert "Coq" not in out
    assert not (tmp_path / "proof").exists()


def test_a_cache_that_cannot_be_written(stand_in, cli, tmp_path):
    stand_in(CLOSED)
    (tmp_path / "cache").touch()
    status, out, _ = cli(PROVE)
    assert status == 3
    assert "cannot keep the compiled library" in out


@pytest.mark.parametrize(
    "output",
    [
        "",
        "Closed under the global context\nClosed under the global context\n",
        "Axioms:\nClassical_Prop.classic : P\nclassic : False\n",
        "Axioms:\nClassical_Prop.classic_too\n  : False\n",
        "Axioms:\nloop is assumed to be guarded.\n",
        "Axioms:\nClassical_Prop.classic relies on an unsafe hierarchy.\n",
    ],
)
def test_unknown_assumptions_are_refused(output):
    with pytest.raises(NotChecked):
        check_assumptions(output)


@pytest.fixture
def compilations(small_library, monkeypatch):
    """The modules that Coq is asked to compile."""
    names, compile_file = [], Coq.compile

    def counted(self, path, *arguments, **options):
        names.append(path.stem)
        return compile_file(self, path, *arguments, **options)

    monkeypatch.setattr(Coq, "compile", counted)
    return names


def build(coq, advance=lambda: None, deadline=math.inf):
    return compiled(coq, needed_by([USER]), deadline, advance)


def test_runs_at_once_compile_each_module_once(installed, compilations):
    with ThreadPoolExecutor(3) as pool:
        (folder,) = set(pool.map(build, [installed] * 3))
    assert build(installed) == folder
    assert compilations == ["First", "Second", "Third"]
    check(installed, USER, folder, math.inf)


def test_a_run_that_was_cut_short_is_taken_up_again(installed, compilations):
    def interrupt():
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        build(installed, interrupt)
    (cache_for(installed) / "Second.vo").write_bytes(b"half a file")
    check(installed, USER, build(installed), math.inf)
    assert compilations == ["First", "Second", "Third", "User"]


def test_a_damaged_file_is_compiled_again(installed, compilations):
    (build(installed) / "Second.vo").write_bytes(b"")
    check(installed, USER, build(installed), math.inf)
    assert compilations[3:] == ["Second", "User"]


def test_a_changed_library_gets_a_cache_of_its_own(installed, small_library):
    before = build(installed)
    (small_library / "First.v").write_text("Definition one : nat. Admitted.\n")
    after = build(installed)
    assert after != before
    source = USER._replace(text=USER.text.replace("three = 3", "three = three"))
    with pytest.raises(NotChecked, match=r"assumes First\.one"):
        check(installed, source, after, math.inf)


def test_waiting_for_another_run_ends_at_the_time_limit(installed, small_library):
    fcntl = pytest.importorskip("fcntl")
    cache_for(installed).mkdir(parents=True)
    with open(cache_for(installed) / "lock", "wb") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        with pytest.raises(NotChecked, match="the time limit was reached"):
            build(installed, deadline=time.monotonic() + 0.2)
