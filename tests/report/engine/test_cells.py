import pytest

from warehouse.report.engine.cells import Evaluator
from warehouse.report.engine.options import read_options
from warehouse.report.failure import RenderError
from warehouse.report.text import markdown


@pytest.fixture
def evaluate(tmp_path):
    def run(text, **others):
        for name, content in {"main": text, **others}.items():
            (tmp_path / f"{name}.qmd").write_text(content, encoding="utf-8")
        evaluator = Evaluator(tmp_path, {"markdown": markdown})
        return " ".join(evaluator.evaluate(tmp_path / "main.qmd").split())

    return run


def test_cells_inline_code_and_includes_share_one_namespace(evaluate):
    text = "```{python}\nfish = 6\n```\n{{< include part.qmd >}}\nThen `{python} fish`."
    part = "```{python}\nfish *= 7\nmarkdown('**{}**', fish)\n```"
    assert evaluate(text, part=part) == "**42** Then 42."


def test_output_keeps_its_order(evaluate):
    cell = "#| output: asis\nprint('*a*')\ndisplay(markdown('b'))\nprint('c')\nmarkdown('d')"
    assert evaluate(f"```{{python}}\n{cell}\n```") == "*a* b c d"


def test_a_value_is_never_evaluated_in_its_turn(evaluate):
    text = "```{python}\nname = chr(96) + '{python} 6*7' + chr(96)\n```\n`{python} name`"
    assert evaluate(text) == "&#96;&#123;python&#125; 6&#42;7&#96;"


def test_code_that_is_quoted_or_commented_out_does_not_run(evaluate):
    text = "`` `{python} 1/0` ``\n\n<!--\n```{python}\n1/0\n```\n-->\n```python\n1/0\n```"
    assert evaluate(text) == "`` `{python} 1/0` `` ```python 1/0 ```"


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ("a\n\n```{python}\nx = 1\nx / 0\n```", "main.qmd, line 5: ZeroDivisionError"),
        ("a\nb `{python} nothing`", "main.qmd, line 2: NameError"),
        ("```{python}\nx = (\n```", "line 2: SyntaxError"),
        ("```{python}\nraise SystemExit\n```", "line 2: SystemExit"),
        ("```{sql}\nselect 1\n```", r"line 1: .* `\{sql\}` cells"),
        ("`{r} 1`", r"inline `\{r\}` code"),
        ("{{< video x >}}", "the shortcode `video`"),
        ("```{python}\n#| fig-cap: x\n```", "the cell option `fig-cap: x`"),
        ("```{python}\n#| echo: true\n```", "the cell option `echo: True`"),
        ("```{python}\n[1]\n```", "showing a list"),
        ("```{python}\nx = 1", "never closed"),
        ("{{< include main.qmd >}}", "includes itself"),
        ("{{< include gone.qmd >}}", "no gone.qmd to include"),
        ("---\ntitle: x\n---\n", "cannot have front matter"),
    ],
)
def test_a_fault_is_named_with_its_line(evaluate, text, complaint):
    with pytest.raises(RenderError, match=complaint):
        evaluate(text)


def test_an_option_outside_the_subset_is_refused_by_name(tmp_path):
    document = tmp_path / "main.qmd"
    document.write_text("---\nformat:\n  html:\n    code-fold: true\n---\n", encoding="utf-8")
    with pytest.raises(RenderError, match=r"`format\.html\.code-fold`"):
        read_options(document)
