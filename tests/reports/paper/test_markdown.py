import random
import string

import pytest

from fishhouse.reports.document.blocks import Listing, Paragraph, Span, with_latin_names, words
from fishhouse.reports.document.equations import spoken, typeset
from fishhouse.reports.paper.markdown import OMITTED, MarkdownError, parse, shield


def test_any_shielded_text_comes_out_as_it_went_in():
    rng = random.Random(1)
    for _ in range(300):
        text = " ".join("".join(rng.choices(string.punctuation + "a1 ", k=12)).split())
        assert parse(shield(text)) == [Paragraph((Span(text),))]
        assert parse(f"*{shield(text)}*") == [Paragraph((Span(text, italic=True),))]
        assert parse(f"`{shield(text)}`") == [Paragraph((Span(text, code=True),))]


def test_a_value_cannot_start_a_block():
    assert [words(block.text) for block in parse(f"in\n{shield('1')}. Then {shield(chr(10) * 2 + '# x')}")] == [
        "in 1. Then # x"
    ]


def test_html_prices_and_links_to_files_are_only_text():
    [paragraph] = parse("<script>x</script> costs $5 and $6, [here](notes.txt)")
    assert paragraph.text == (Span("<script>x</script> costs $5 and $6, here"),)


def test_lists_nest_and_keep_their_numbers():
    [outer] = parse("3. one\n   - inner\n4. two")
    assert (outer.start, len(outer.items)) == (3, 2)
    assert outer.items[0][1] == Listing(((Paragraph((Span("inner"),)),),))


@pytest.mark.parametrize(
    ("written", "read"),
    [
        ("It rose (@).", "It rose."),
        ("It rose\n(see @; @), then fell.", "It rose, then fell."),
        ("It rose (@; Figure 1).", "It rose (Figure 1)."),
        ("It rose (Table 1, @ and Figure 1).", "It rose (Table 1 and Figure 1)."),
        ("It rose (CV 0.2; @).", "It rose (CV 0.2)."),
        (
            "It rose. @ has more, as has @.",
            "It rose. An exhibit not shown here has more, as has an exhibit not shown here.",
        ),
    ],
)
def test_a_reference_to_an_omitted_exhibit_reads_well(written, read):
    assert words(parse(written.replace("@", OMITTED))[0].text) == read


def test_a_display_equation_gets_its_own_line_even_within_a_paragraph():
    blocks = parse("The mean is\n$$\\frac{a}{b}$$\nwhere it matters.")
    assert [block.style for block in blocks] == ["body", "equation", "body"]
    assert blocks[1].text[0].equation.png.startswith(b"\x89PNG")


def test_simple_formulas_are_type_and_others_are_pictures():
    assert typeset(r"B_{t+1} \le -\rho") == (
        Span("B", italic=True),
        *(Span("t", italic=True, script="sub"), Span("+", script="sub"), Span("1", script="sub")),
        *(Span("\xa0≤\xa0"), Span("−"), Span("ρ", italic=True)),
    )
    assert all(typeset(tex)[0].equation for tex in ("s_h^2", r"\bar{y}", "e^{x_1}", r"\frac{1}{2}"))


def test_a_long_equation_is_reduced_to_fit():
    assert typeset(" + ".join(["x_1"] * 60), display=True)[0].equation.width <= 468


def test_values_work_in_equations():
    assert words(parse(f"$M = {shield('0.8')}$")[0].text) == "M\xa0=\xa00.8"
    assert parse(f"$$\\mathrm{{{shield('a_b {50%} $')}}}$$")[0].text[0].equation


def test_formulas_are_put_into_words():
    assert spoken(r"\bar{y} = \sum_h \frac{s_h^2}{n + 1}") == "y bar = the sum sub h (s sub h squared) over (n + 1)"
    assert spoken(r"\sqrt{\ln(1+\mathrm{CV}^2)} \times \rho") == "the square root of (ln (1+CV squared)) × ρ"


def test_a_wrong_equation_is_named():
    with pytest.raises(MarkdownError, match=r"The equation \$\\nosuch\$ cannot be typeset. Unknown symbol"):
        parse(r"$\nosuch$")


def test_only_latin_names_are_italic_in_a_title():
    title = with_latin_names("Gag (*Mycteroperca microlepis*), 7 * 7 * 7, *bold* and **Two**")
    assert [span.text for span in title if span.italic] == ["Mycteroperca microlepis"]
    assert words(title).endswith("7 * 7 * 7, *bold* and **Two**")
