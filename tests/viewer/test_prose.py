"""A teacher's Markdown: formulas, images and questions; what stays text; and the limits."""

import re
from html import escape
from xml.etree import ElementTree

import pytest

import bop
from bop.commands import execute
from bop.dashboard.state.lesson import study_of
from bop.viewer import prose
from bop.viewer.lesson import lesson_of
from bop.viewer.offline import course

PNG = b"\x89PNG\r\n\x1a\n" + bytes(20)
VIEW = "http://localhost:8501/?graph=karate&seed=0"


def html_of(text, folder=None):
    return lesson_of(f"## Step\n\n{text}", folder).steps[0].html


def test_a_formula_becomes_mathml_inline_and_as_a_block():
    html = html_of("It falls as $e^{-\\theta c}$.\n\n$$\\frac{a}{b} < 1$$")
    assert re.findall(r'<math display="(\w+)"', html) == ["inline", "block"]
    assert "<mi>θ</mi>" in html and "<mfrac>" in html and "<mo>&lt;</mo>" in html


@pytest.mark.parametrize(
    "text", ["$5 and $10", "From $5 to $10.", "5$ or 10$", "US$5-$10", r"\$x\$", "`$x$`", "$ 5 and $ 10"]
)
def test_a_price_is_no_formula(text):
    assert "<math" not in html_of(text) and html_of(text).count("$") == 2


@pytest.mark.parametrize(
    "latex",
    [
        r"\text{<b>x</b><img/src=x>}",
        r"\href{javascript:alert(1)}{x}",
        r"\style{position:fixed}{x}",
        r"\text{&#60;b&#62;}",
    ],
)
def test_a_formula_holds_no_markup_of_the_teachers(latex):
    html = html_of(f"${latex}$")
    for element in ElementTree.fromstring(html).iter():
        assert element.tag in ("p", "code") or element.tag.startswith("m")
        assert not {"href", "style", "src"} & element.attrib.keys()


@pytest.mark.parametrize(
    "latex", [r"\frac{1}{", "x^", r"\thetta", r"\left(", *("{" * deep + "}" * deep for deep in (150, 900))]
)
def test_a_broken_formula_is_shown_as_typed_and_named_with_its_line(latex):
    found = lesson_of(f"## Step\n\nOne\nand ${latex}$.")
    assert "<code>" in found.steps[0].html and found.warnings[0].startswith("Line 4: The formula")


def test_a_long_continued_fraction_is_drawn():
    assert html_of("$" + r"\frac{1}{1+" * 20 + "x" + "}" * 20 + "$").count("<mfrac>") == 20


def test_an_image_is_kept_once_and_no_file_outside_the_folder_is_reached(tmp_path):
    folder = tmp_path / "course"
    (folder / "pictures").mkdir(parents=True)
    (folder / "pictures" / "the club.png").write_bytes(PNG)
    (folder / "answers.png").write_text("Not an image")
    (tmp_path / "secret.png").write_bytes(PNG + b"secret")
    (folder / "link.png").symlink_to(tmp_path / "secret.png")
    bad = [
        "../secret.png",
        "%2e%2e/secret.png",
        tmp_path / "secret.png",
        "link.png",
        "answers.png",
        "gone.png",
        "http://x/y.png",
        "%00",
    ]
    text = '![A "club"](pictures/the%20club.png) ![again](<./pictures/the club.png>)\n' + "\n".join(
        f"![no]({each})" for each in bad
    )
    found = lesson_of(f"## Step\n{text}", folder)
    assert [image.content for image in found.images.values()] == [PNG]
    assert found.steps[0].html.count("<img") == 2 and 'alt="A &quot;club&quot;"' in found.steps[0].html
    assert [warning.split(":")[0] for warning in found.warnings] == [f"Line {line}" for line in range(3, 11)]
    assert all("outside" in warning for warning in found.warnings[:4])


def test_an_svg_keeps_its_drawing_and_loses_what_could_run(tmp_path):
    (tmp_path / "a.svg").write_text(
        '<svg xmlns="http://www.w3.org/2000/svg" onload="alert(1)"><script>alert(1)</script>'
        '<a href="javascript:alert(1)"><text>&lt;b&gt;</text></a><image href="http://x/y.png"/></svg>'
    )
    (image,) = lesson_of("## Step\n![](a.svg)", tmp_path).images.values()
    assert image.kind == "image/svg+xml" and b"&lt;b&gt;" in image.content
    assert b"alert" not in image.content and b"y.png" not in image.content


def test_a_task_list_with_a_tick_is_a_question_and_one_without_is_not():
    html = html_of(
        "Why?\n\n- [ ] No\n- [X] *Yes*, $x$\n\n> Because.\n\n> Aside.\n\n1. [ ] Read\n2. [ ] Write"
    )
    assert re.findall(r'data-right="(.)"', html) == ["0", "1"] and html.count("bop-question") == 1
    assert html.count("hidden") == 1 and "[X]" not in html and "[ ] Read" in html
    assert (
        len({re.search(r'data-question="(\w+)', html_of(f"{each}\n- [x] Yes\n- [ ] No"))[1] for each in "ab"})
        == 2
    )


def test_front_matter_is_no_step_and_text_above_the_first_step_is_kept():
    found = lesson_of(
        '---\ntitle: "Paths"\nauthor: Me\n---\n'
        f"Hello, see [us](https://uni.example/).\n\n## One\n{VIEW}\n## Two"
    )
    assert (found.title, [step.title for step in found.steps]) == ("Paths", ["One", "Two"])
    assert found.steps[0].html.lstrip().startswith("<p>Hello") and "author" not in found.steps[0].html
    assert [link.parameters["graph"] for link in found.steps[0].views] == ["karate"]
    found = lesson_of(f"# Title\nStart at {VIEW}\n## One\nLook.\n## Two")
    assert found.title == "Title" and found.steps[0].views[0].parameters["graph"] == "karate"


def test_a_code_span_stays_as_typed_and_an_address_keeps_its_own_end():
    assert f"<code>open {escape(VIEW)} now</code>" in html_of(f"`open {VIEW} now`") and "<a" not in html_of(
        "See notes.md"
    )
    for name, end in (
        ("node", "Bush_(2004)"),
        ("work", "ab-c_"),
        ("work", "abc-"),
        ("methods", "BoP,HF"),
        ("pin", "theta:0.1"),
    ):
        assert lesson_of(f"## A\nSee {VIEW}&{name}={end} now").steps[0].views[0].parameters[name] == end


def test_what_is_past_a_limit_is_refused(tmp_path, monkeypatch):
    with pytest.raises(bop.InputError, match="301 steps, and the limit is 300"):
        lesson_of("## A\n" * 301)
    with pytest.raises(bop.InputError, match="601 links"):
        lesson_of("## A\n" + f"{VIEW}\n" * 601)
    (tmp_path / "long.md").write_text("## A step\nSome words that go with it.\n" * 20_000)
    with pytest.raises(bop.InputError, match="500,000 bytes"):
        prose.read(tmp_path / "long.md")
    for number in range(101):
        (tmp_path / f"{number}.png").write_bytes(PNG + bytes([number]))
    with pytest.raises(bop.InputError, match="more than 100 images"):
        html_of(" ".join(f"![]({number}.png)" for number in range(101)), tmp_path)
    monkeypatch.setattr("bop.viewer.images.MAX_IMAGE_BYTES", 50)
    with pytest.raises(bop.InputError, match="images have more than"):
        html_of("![](1.png) ![](2.png)", tmp_path)


def test_in_a_file_a_remark_takes_the_place_of_an_instruction_that_needs_a_server():
    text = (
        "## A\nWe cut an edge. Now press\n**Edit** and cut\nit. Look.\n\n"
        f"Click Reshuffle [here]({VIEW}). Press **Best θ**."
    )
    found = lesson_of(text, for_a_file=True)
    words = " ".join(re.sub("<.*?>", "", found.steps[0].html).split())
    assert words.startswith(
        "We cut an edge. Editing needs the dashboard, and cannot be done in this file. Look."
    )
    assert "Click Reshuffle here. Drawing anew needs" in words and words.endswith("Press Best θ.")
    assert [each[:7] for each in found.warnings] == ["Line 3:", "Line 6:"] and found.steps[0].views[
        0
    ].line == 6
    assert not lesson_of(text).warnings


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ([], "either a GRAPH"),
        (["karate", "--lesson", "a.md"], "either a GRAPH"),
        (["--lesson", "a.md", "--theta", "1"], "--theta is for one view"),
    ],
)
def test_export_takes_one_view_or_one_lesson(words, cause, capsys):
    assert execute(["export", *words]) == 1 and cause in capsys.readouterr().err


def test_a_usage_line_is_short(capsys):
    with pytest.raises(SystemExit):
        execute(["classify", "--help"])
    assert capsys.readouterr().out.startswith("usage: bop classify GRAPH [options]\n")


def test_a_link_to_a_page_under_a_prefix_of_the_same_name_keeps_its_page():
    text = "## One\nhttp://uni.example/Theta/Compare?graph=karate&seed=0\n\n## Two\nhttp://uni.example/Theta?graph=karate&seed=0"
    assert [step.views[0].page for step in lesson_of(text).steps] == ["Compare", "Theta"]


def test_a_course_file_has_each_pages_own_picture():
    text = (
        f"## One\nhttp://localhost:8501/How_it_works?theta=1\n\n## Two\n{VIEW.replace('/?', '/Betweenness?')}"
    )
    found = course.of_lesson(lesson_of(text, for_a_file=True), study_of)
    assert found.graphs == ["karate"] and not found.warnings and len(found.tables) == 2


def test_a_no_break_space_after_the_hashes_still_makes_a_heading():
    assert [step.title for step in lesson_of("## One\nText\n\n##\xa0Two").steps] == ["One", "Two"]


def test_formulas_as_lecture_notes_have_them():
    html = html_of("$$\\begin{aligned} Z &= 1 \\\\ W &= \\mathbf W \\end{aligned}$$")
    assert html.count("<mtr>") == 2 and "&amp;" not in html and "\N{MATHEMATICAL BOLD CAPITAL W}" in html
    for latex in (r"\cancel{x}", r"\begin{tikzcd} a \end{tikzcd}"):
        assert "is shown as typed" in lesson_of(f"## Step\n\n${latex}$").warnings[0]
    titles = [step.title for step in lesson_of("## As $\\theta \\to 0$\n\n## On $e^c$").steps]
    assert titles == ["As θ→0", "On e^c"]


@pytest.mark.parametrize("for_a_file", [False, True])
def test_a_question_outlasts_a_box_without_its_space_and_an_answer_that_names_a_control(for_a_file):
    text = "## Step\n\nWhat helps?\n\n- [x] Press **Undo**\n- [] Nothing\n\n> It goes back."
    html = lesson_of(text, for_a_file=for_a_file).steps[0].html
    assert re.findall(r'data-right="(.)"', html) == ["1", "0"] and 'class="bop-why" hidden' in html


@pytest.mark.parametrize(
    "step",
    [
        "## Two\n\nA [walk](https://en.wikipedia.org/wiki/Random_walk): {}",
        "## Two\n\nSee https://networkx.org/ and https://youtube.com/watch?v=1 first. {}",
        "## [Two]({})",
        "## Two\n\n_{}_",
    ],
)
def test_a_steps_view_is_found_among_other_links_and_marks(step):
    text = f"## One\n\n{VIEW}\n\n" + step.format("http://localhost:8501/?graph=football")
    second = lesson_of(text).steps[1]
    assert second.title == "Two" and [view.parameters for view in second.views] == [{"graph": "football"}]


def test_a_link_to_another_site_is_no_view():
    first, second = lesson_of(f"## One\n\n{VIEW}\n\n## Two\n\nSee https://networkx.org/").steps
    assert second.views == first.views and 'href="https://networkx.org/"' in second.html


def test_front_matter_may_follow_an_empty_line_and_a_space_in_an_images_address_is_named():
    lesson = lesson_of("\n---\ntitle: Mine\n---\n\n## One\n\n![A club](my club.png)")
    assert (lesson.title, [step.title for step in lesson.steps]) == ("Mine", ["One"])
    assert lesson.warnings == ["Line 8: An image's address has a space in it. Write each as %20."]
