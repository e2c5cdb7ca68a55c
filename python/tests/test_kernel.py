import os
from pathlib import Path

import jupyter_kernel_test
import nbclient
import nbformat

NOTEBOOK = Path(__file__).parents[2] / "examples" / "branch-cuts.ipynb"


class TestKernel(jupyter_kernel_test.KernelTests):
    kernel_name = language_name = "branchwise"
    file_extension = ".bw"
    completion_samples = ({"text": "1 + singu", "matches": {"singularities"}},)
    complete_code_samples = ("1", "sqrt(z^2) # (")
    incomplete_code_samples = ("sqrt(z",)
    code_generate_error = "sine(z)"
    code_execute_result = (
        {"code": "2z/4", "result": "z/2"},
        {"code": "2z/4", "mime": "text/latex", "result": r"$\displaystyle \frac{z}{2}$"},
        {"code": "plot(z)", "mime": "image/png"},
    )
    code_inspect_sample = "1 + acosh(2*(z + 1), "

    def shown(self, code):
        return [message["content"] for message in self.execute_helper(code)[1]]

    def test_an_error_shows_its_place_after_the_answers_before_it(self):
        answer, error = self.shown("1 + 1\n2 + sine(z)")
        assert answer["data"]["text/plain"] == "2"
        assert " --> cell:2:5" in error["traceback"]

    def test_a_definition_is_completed(self):
        self.shown("velocity := 3")
        self.kc.complete("2*velo + 1", 6)
        reply = self.get_non_kernel_info_reply()["content"]
        assert (reply["matches"], reply["cursor_start"], reply["cursor_end"]) == (["velocity"], 2, 6)
        self.flush_channels()

    def test_an_interrupt_keeps_the_definitions(self):
        self.flush_channels()
        self.kc.execute("timeout 600; kept := 7; series(tan(z), z, 0, 1000)")
        while "kept :=" not in str(self.kc.get_iopub_msg(timeout=30)["content"].get("data")):
            pass
        self.km.interrupt_kernel()
        assert self.get_non_kernel_info_reply(timeout=30)["content"]["ename"] == "KeyboardInterrupt"
        while self.kc.get_iopub_msg(timeout=30)["content"].get("execution_state") != "idle":
            pass
        assert self.shown("kept")[0]["data"]["text/plain"] == "7"

    def setUp(self):
        self.flush_channels()


def outputs(notebook):
    """All that is shown, but of a picture only that it is one: its pixels depend on the machine's rounding."""
    shown = [output["data"] for cell in notebook.cells for output in cell.get("outputs", ())]
    return ["a picture" if "image/png" in data else data for data in shown]


def test_the_example_notebook_shows_what_it_recorded():
    recorded, replayed = (nbformat.read(NOTEBOOK, 4) for _ in range(2))
    nbclient.NotebookClient(replayed, record_timing=False).execute()
    if "BRANCHWISE_UPDATE" in os.environ:
        nbformat.write(replayed, NOTEBOOK)
    else:
        assert outputs(replayed) == outputs(recorded)
