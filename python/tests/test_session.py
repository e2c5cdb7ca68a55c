import gc
import os
import pickle
import random
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import branchwise
import pytest
from branchwise import Error, Session, engine

SCOPE = "f(z) := acot(z); a := 2; b := 3; forget b; assume x < 0; convention maple; timeout 100000; w/w + w"
QUESTIONS = "ans; f(z); a + b; sqrt(x^2); convention; timeout"
SLOW = "series(tan(z), z, 0, 1000)"


@pytest.fixture(scope="module")
def expected():
    with Session() as untouched:
        untouched.run(SCOPE)
        return list(map(str, untouched.run_all(QUESTIONS)))


@pytest.fixture
def furnished(session, expected):
    """A session which must still have its scope when the test is over."""
    session.run(SCOPE)
    yield session
    assert list(map(str, session.run_all(QUESTIONS))) == expected


def is_running(pid):
    state = subprocess.run(["ps", "-o", "stat=", "-p", str(pid)], capture_output=True, text=True).stdout
    return state.strip()[:1] not in ("", "Z")


def python(code):
    return subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=False)


def test_an_error_has_its_place_and_keeps_what_came_before(session):
    with pytest.raises(Error, match="did you mean `sin`") as raised:
        session.run("a := 2\n1 + sine(z)\na := 3")
    error = pickle.loads(pickle.dumps(raised.value))
    assert (error.message, error.line, error.column) == ("unknown function `sine`", 2, 5)
    assert str(session.run("a")) == "2"


def test_commands_see_the_scope_and_leave_it_alone(furnished):
    assert furnished.simplify("a*sqrt(x^2)").json["result"] == "-2*x"
    assert furnished.identity("sqrt(y^2)", "y", assume="y > 0")
    assert furnished.identity("values(log(z^2))", "values(2*log(z))").json["equal"] is False


@pytest.mark.parametrize("text", ["1) + (2", "1); quit; (2", "1 # 2", "(", "", "\ud800", "1 +\0"])
def test_text_that_is_not_one_formula_is_an_error(furnished, text):
    with pytest.raises(Error):
        furnished.simplify(text)


def test_other_bad_input():
    with pytest.raises(TypeError):
        branchwise.simplify({})
    for call in (lambda: Session(timeout=-1), lambda: Session().run("# a remark"), lambda: branchwise.ask("quit;")):
        with pytest.raises(Error):
            call()
    with pytest.raises(Error, match="cannot start"):
        Session(program="/no/such/program").run("1")


def test_a_long_script_passes_through_the_pipes(session):
    assert len(session.run_all("1 + 1 # some words to fill the pipe\n" * 4000)) == 4000


def test_quit_ends_only_the_script(furnished):
    assert furnished.run("quit; a := 5").kind == "quit"


def test_paths_follow_the_working_folder(furnished, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    furnished.run('save "scope.bw"')
    assert "a := 2" in (tmp_path / "scope.bw").read_text()


def test_a_notebook_gets_formulas_words_and_pictures():
    assert branchwise.simplify("z/2")._repr_latex_() == r"$\displaystyle \frac{z}{2}$"
    assert branchwise.latex("z/2") == r"\frac{z}{2}"
    assert "counterexample: z = -1" in branchwise.identity("log(1/z)", "-log(z)")._repr_markdown_()
    assert "continuous from above" in branchwise.cuts("log(z)", "z")._repr_markdown_()
    assert branchwise.plot("z")._repr_png_().startswith(b"\x89PNG")


def test_text_needs_no_sympy():
    hidden = "import sys; sys.modules['sympy'] = None; import branchwise as b\n"
    done = python(hidden + "print(b.check('z/z', '1').verdict, b.diff('z^2', 'z')); b.simplify('z').result")
    assert done.stdout == "always 2*z\n"
    assert "needs SymPy" in done.stderr


def test_threads_get_their_own_answers(furnished):
    with ThreadPoolExecutor(8) as pool:
        answers = list(pool.map(lambda number: str(furnished.simplify(f"a*{number}")), range(400)))
    assert answers == [str(2 * number) for number in range(400)]


def test_a_child_that_was_killed_while_idle_is_replaced(furnished):
    for _ in range(5):
        os.kill(furnished.pid, signal.SIGKILL)
        assert str(furnished.simplify("a")) == "2"


def test_a_child_that_is_killed_at_work_costs_only_that_statement(furnished):
    def kill(reply):
        os.kill(furnished.pid, signal.SIGKILL)

    with pytest.raises(Error, match="ended unexpectedly"):
        furnished._engine.run(f"c := 7; {SLOW}", kill)
    assert str(furnished.simplify("c")) == "7"


def test_a_halt_for_memory_ends_the_process_that_holds_it(furnished):
    before = furnished.pid
    with pytest.raises(Error, match="limit on memory"):
        furnished.run("expand((t + y + z + w + u + v)^22*(p + b + c + d)^9)")
    assert not is_running(before)


def test_a_silent_child_is_replaced(furnished, monkeypatch):
    stopped = furnished.pid
    os.kill(stopped, signal.SIGSTOP)
    with monkeypatch.context() as patch, pytest.raises(Error, match="stopped answering"):
        patch.setattr(engine, "_TICKS_OF_SILENCE", 4)
        furnished.run("1 + " * 100_000 + "1")
    assert not is_running(stopped)


def test_another_thread_can_interrupt(furnished):
    with ThreadPoolExecutor(1) as pool:
        work = pool.submit(furnished.run, SLOW)
        while not work.done():
            furnished.interrupt()
            time.sleep(0.05)
    with pytest.raises(Error, match="interrupted"):
        work.result()


def test_ctrl_c_leaves_the_session_usable(furnished):
    with pytest.raises(KeyboardInterrupt):
        threading.Timer(0.1, signal.pthread_kill, [threading.get_ident(), signal.SIGINT]).start()
        furnished.run(SLOW)


@pytest.mark.filterwarnings("ignore::ResourceWarning", "ignore::pytest.PytestUnraisableExceptionWarning")
def test_an_interrupt_at_any_line_leaves_the_session_usable(furnished):
    def tracer(frame, event, argument):
        nonlocal left
        if "branchwise" not in frame.f_globals["__name__"]:
            return None
        left -= 1
        if left == 0:
            raise KeyboardInterrupt
        return tracer

    chance = random.Random(0)
    for number in range(200):
        left = chance.randrange(1, 250)
        if number % 2:
            os.kill(furnished.pid, signal.SIGKILL)
        try:
            sys.settrace(tracer)
            furnished.simplify("a + 1000")
        except KeyboardInterrupt:
            pass
        finally:
            sys.settrace(None)
        assert str(furnished.simplify(f"a + {number}")) == str(number + 2)


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_a_forked_process_has_a_copy_of_the_scope(furnished):
    before = furnished.pid
    if (forked := os.fork()) == 0:
        try:
            answer = str(furnished.run("a := a + 1; a"))
            furnished.close()
            os._exit(int(answer))
        finally:
            os._exit(99)
    assert os.waitstatus_to_exitcode(os.waitpid(forked, 0)[1]) == 3
    assert (str(furnished.simplify("a")), furnished.pid) == ("2", before)


def test_no_child_outlives_its_session():
    closed, dropped = Session(1), Session(1)
    pids = [closed.pid, dropped.pid]
    closed.close()
    del dropped
    gc.collect()
    assert not any(map(is_running, pids))
    with pytest.raises(Error, match="closed"):
        closed.run("1")


def test_no_child_outlives_a_python_that_is_killed():
    code = f"""import branchwise, os, threading
session = branchwise.Session(600)
print(session.pid, flush=True)
threading.Timer(0.2, os.kill, [os.getpid(), 9]).start()
session.run("{SLOW}")"""
    # The child shares the standard error, so this returns only when it has gone.
    assert not is_running(int(python(code).stdout))
