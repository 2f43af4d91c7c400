import math

import gmpy2
import pytest
from hypothesis import given
from hypothesis import strategies as st

import primewitness as pw
from primewitness.errors import FormatError
from primewitness.formats.expression import parse_number


@pytest.mark.parametrize(
    ("text", "value"),
    {
        "2^521-1": 2**521 - 1,
        "2**255 - 19": 2**255 - 19,
        "1e9+7": 10**9 + 7,
        "1E30": 10**30,
        "27!+1": math.factorial(27) + 1,
        "31#+1": 200560490131,
        "-2^2": -4,
        "2^3^2": 512,
        "2^3!": 64,
        "(2^127+1)/3": (2**127 + 1) // 3,
        "(-1)^(10^100)": 1,
        "0^0": 1,
        "2.147483647E+09": 2**31 - 1,
        "007": 7,
        "+7": 7,
        "0X1e+1": 31,
        "0xFF_FF": 65535,
        "1_000_003": 1000003,
        "1,000,003": 1000003,
        "1 000 003": 1000003,
        "2\u202f147\u202f483\u202f647": 2**31 - 1,
        "1'000'003": 1000003,
        "−7": -7,
        "3×2¹⁸⁹ + 1": 3 * 2**189 + 1,
        "2¹²⁷−1": 2**127 - 1,
        "９７": 97,
        "00:c3:5f": 0xC35F,
        "0b1101": 13,
        "0o17": 15,
        "M61": 2**61 - 1,
        "M₁₃": 8191,
        "$M_{13}$": 8191,
        "2^{2^{4}}+1": 65537,
        r"3 \times 2^{189} + 1": 3 * 2**189 + 1,
        r"1\,000{,}003": 1000003,
        "2<sup>5</sup>-1": 31,
    }.items(),
)
def test_spellings(text, value):
    assert parse_number(text) == value


@pytest.mark.parametrize(
    ("text", "cause"),
    {
        "5a": "--hex",
        "deadbeef": "--hex",
        "7.5": "decimal point",
        "7.0": "decimal point",
        "1e-3": "fractional",
        "2.30584E+18": "rounded",
        "2,30584E+18": "rounded",
        "1E+18": "rounded",
        "1e+9": "write '1e9'",
        "1.50e+18": "write '15e17'",
        "7/2": "remainder",
        "1/0": "by zero",
        "2^-1": "negative",
        "(-3)!": "negative",
        "7!!": "out of place",
        "(7": "lacks",
        "7+": "ends",
        "7 7": "out of place",
        "1__0": "not a number",
        "0x": "not a number",
        "": "empty",
        "12:30": "time",
        "2024-12-20": "date",
        "__import__('os')": "out of place",
    }.items(),
)
def test_nothing_is_guessed(text, cause):
    with pytest.raises(FormatError, match=cause):
        parse_number(text)


@pytest.mark.parametrize(
    "text",
    [
        "9^9^9^9",
        "(10^9)!",
        "(10^9)#",
        "1e999999999",
        "2^1048576",
        "M1048583",
        "2^1000000*2^1000000",
        "(" * 5000 + "7" + ")" * 5000,
        "-" * 5000 + "7",
        "2^" * 5000 + "2",
        "9" * 400_000,
        "0x" + "f" * 270_000,
        "1+" * 100_000 + "1",
        "+".join(["70000!"] * 100),
    ],
    ids=lambda text: text[:20],
)
def test_limits(text):
    with pytest.raises(pw.LimitError, match=r"limit|may total"):
        parse_number(text)


def test_the_largest_number_is_within_the_limits():
    largest = 2**2**20 - 1
    assert parse_number("2^1048576-1") == parse_number(str(gmpy2.mpz(largest))) == largest


def test_hex():
    texts = ["1e9", "0x10", "-FF", "12:30"]
    assert [parse_number(text, hexadecimal=True) for text in texts] == [0x1E9, 16, -255, 0x1230]
    with pytest.raises(FormatError, match="expression"):
        parse_number("2^10", hexadecimal=True)


expressions = st.recursive(
    st.integers(0, 10**25).map(str),
    lambda inner: (
        st.tuples(inner, st.sampled_from([" + ", " - ", "*", " * "]), inner).map("".join)
        | inner.map("({})".format)
        | inner.map("-{}".format)
        | st.builds("({})**{}".format, inner, st.integers(0, 3))
    ),
    max_leaves=12,
)


@given(expressions)
def test_arithmetic_agrees_with_pythons(text):
    assert parse_number(text) == parse_number(text.replace("**", "^")) == eval(text)
