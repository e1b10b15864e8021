"""Jupyter's own conformance suite, with every optional sample."""

import jupyter_kernel_test as suite


class TestKernel(suite.KernelTests):
    kernel_name = "gust"
    language_name = "go"
    file_extension = ".go"

    code_hello_world = 'fmt.Println("hello, world")'
    code_stderr = 'fmt.Fprintln(os.Stderr, "oops")'
    completion_samples = [
        {"text": "strings.ToUpperS", "matches": {"ToUpperSpecial"}},
        {"text": "%tim", "matches": {"%time", "%timeit"}},
    ]
    complete_code_samples = ["1", "x := 2", "func f() int { return 1 }", "%who"]
    incomplete_code_samples = ["func f() {", "x := []int{1,", "s := `a", "%%time"]
    invalid_code_samples = ["x := )"]
    code_page_something = "strings.Split?"
    code_generate_error = 'panic("no")'
    code_execute_result = [
        {"code": "1 + 2 + 3", "result": "6"},
        {"code": "math.Sqrt(6.25)", "result": "2.5"},
        {"code": 'display.HTML("<b>a</b>")', "mime": "text/html", "result": "<b>a</b>"},
    ]
    code_display_data = [
        {"code": 'Display(display.HTML("<b>a</b>"))', "mime": "text/html"},
        {"code": 'Display(display.Math("x^2"))', "mime": "text/latex"},
    ]
    code_history_pattern = "1 + 2*"
    supported_history_operations = ("tail", "range", "search")
    code_inspect_sample = "strings.Split"
    code_clear_output = "display.Clear(false)"


class TestWelcome(suite.IopubWelcomeTests):
    kernel_name = "gust"
    support_iopub_welcome = True
