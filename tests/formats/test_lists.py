import io

import pytest
from hypothesis import given
from hypothesis import strategies as st

from primewitness.formats.decoding import MAX_LINE
from primewitness.formats.lists import ListReader
from primewitness.formats.literals import MAX_SPELLING
from primewitness.formats.tables import TableReader

NUMBERS = [2, 97, 561, 1000003, 2**61 - 1]
LINES = "".join(f"{n}\n" for n in NUMBERS)
BIG = 2**61 - 1


class Trickle(io.BytesIO):
    """A pipe that gives a few bytes at a time."""

    def __init__(self, data, size):
        super().__init__(data)
        self.size = size

    def read1(self, size):
        return super().read1(min(size, self.size))


def read(data, column=None, chunk=1 << 16, encoding=None, **options):
    """The numbers, with (line, message) in place of each error."""
    reader = ListReader(**options) if column is None else TableReader(column, **options)
    stream = Trickle(data.encode() if isinstance(data, str) else data, chunk)
    items = [item for block in reader.read(stream, encoding) for item in block]
    return [
        x if isinstance(x, int) else x[:2] for x in items if isinstance(x, int) or not x.is_note
    ]


def assert_items(items, expected):
    assert len(items) == len(expected), items
    for item, wanted in zip(items, expected, strict=True):
        assert item == wanted or (item[0] == wanted[0] and wanted[1] in item[1]), items


@pytest.mark.parametrize("chunk", [1, 5, 1 << 16])
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    "encoding",
    ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "cp437"],
)
def test_encodings_and_line_ends(encoding, end, chunk):
    text = f"Größere Zahlen\n\n{LINES}x  # café".replace("\n", end)
    assert_items(read(text.encode(encoding), chunk=chunk), [*NUMBERS, (8, "'x' is not a number")])


@pytest.mark.parametrize(
    "text",
    [
        LINES.rstrip(),
        LINES + "\x1a",
        "n\n" + LINES,
        "Some primes, made 2024-12-20\n=======\n\nnumber\n" + LINES,
        "# comment\n2 # even\n\n  97\t\n561\n1,000,003\n2^61 - 1\n",
        f"2 97 561 1000003 {BIG}",
        f"2,97,561,1000003,{BIG}",
        f"2, 97, 561, 1,000,003, {BIG},",
        f"2;97;561;1 000 003;{BIG}",
        f"2\t97\t561\n1_000_003   {BIG}",
        f"primes = [2, 97, 561, 1000003, {BIG}]",
        f"(2, 97, 561, 1000003, {BIG})",
        f"{{2,97,561,1000003,{BIG}}}",
        "[mpz(2), np.int64(97), mpz(561), 1000003, 2**61 - 1]",
        f'[\n  "2",\n  "97",\n  "561",\n  "1000003",\n  "{BIG}"\n]',
        f"['2', '97', '561', '1000003', '{BIG}']",
        f'2\n97\n\'561\n"1,000,003"\n="{BIG}"',
        "2\n97\n561\n1000\\\n003\n2305843009\\\n21369\\\n3951\n",
        "2\n0X61\n\ufeff561\nprime1:\n  00:0f:42:\n  43\nprime2:\n  1f:ff:ff:ff:\n  ff:ff:ff:ff\n",
    ],
)
def test_layouts(text):
    assert read(text) == read(text, chunk=3) == NUMBERS


def test_signs_in_a_legacy_code_page():
    assert read("3×2³–1\n1\xa0000\xa0003".encode("cp1252")) == [23, 1000003]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("7\n101,103,107\n11", [7, (2, "one number or 3"), 11]),
        ("2 147 483 647", [(1, "--groups")]),
        ("[101,103,107]", [101, 103, 107]),
        ("101, 103, 107", [101, 103, 107]),
        ("2 3 5\n101 103 107", [2, 3, 5, 101, 103, 107]),
        ("7 1 000 003", [(1, "mixes")]),
        ("10,00,003", [(1, "mixes")]),
        ("1,234.5", [(1, "decimal point")]),
        ("2,30584E+18", [(1, "rounded")]),
        ("5 -7", [5, -7]),
        ("2^521 -1", [(1, "one expression or a list")]),
        ("31#+1 # Euclid\n31 #+1", [200560490131, 31]),
        ("5a\n7", [(1, "--hex"), 7]),
        ("ff\n7", [(1, "--hex"), 7]),
        ("7\nseven\n11 7.5 13", [7, (2, "not a number"), 11, (3, "decimal"), 13]),
        ("12\\", [(1, "cut short")]),
        ("ab:cd:\n\n7", [(1, "cut short"), 7]),
        ("n\nNaN\n#N/A\n7", [(2, "not a number"), (3, "not a number"), 7]),
        pytest.param("[" * 5000 + "7", [(1, "nest too deeply")], id="brackets"),
        pytest.param("(" + "," * 400_000 + "7", [(1, "ends where"), 7], id="commas"),
        pytest.param("９" * 600_000 + "\n7", [(1, "too long"), 7], id="digits"),
        ("just words", [(1, "no number")]),
        ("id,n\n1,97", [(2, "--column")]),
        ("7\n\0\0\0\1\2\3PK", [(1, "binary")]),
    ],
)
def test_what_is_ambiguous_or_wrong_is_reported_with_its_line(text, expected):
    assert_items(read(text), expected)


def test_the_ways_out():
    assert read("101,103,107\n2 147 483 647", groups="join") == [101103107, 2**31 - 1]
    assert read("101,103,107\n2 147", groups="split") == [101, 103, 107, 2, 147]
    assert read("ff 10\n1e9", hexadecimal=True) == [255, 16, 0x1E9]
    assert read("The prime is:\n\n  FFFFFFFF 00000001\n  AB\n\n10\n01", hex_blocks=True) == [
        0xFFFFFFFF00000001AB,
        0x1001,
    ]
    assert read("число\n97".encode("cp1251"), "ЧИСЛО", encoding="cp1251") == [97]


def test_a_line_past_the_limit_spoils_no_other():
    assert_items(read("7\n" + "1" * (MAX_LINE + 70_000) + "\n11"), [7, (2, "too long"), 11])


@pytest.mark.parametrize("part", ["7", ",003", ",123", " 003", "\u00a0123", " + 1", "* 1", " × 1"])
def test_a_long_spelling_is_refused_unread(part):
    line = "1" + part * (MAX_SPELLING // len(part) + 1)
    assert_items(read(f"7\n{line}\n11"), [7, (2, "524288 characters"), 11])


def test_a_spelling_just_past_the_limit_is_refused_anywhere_in_a_line():
    assert_items(read("7; " + "0" * MAX_SPELLING + "5; 11"), [7, (1, "524288 characters"), 11])


@pytest.mark.parametrize(
    ("template", "separator", "groups"),
    [("{}", ", ", None), ("[{}]", ",", None), ("{}", " ", "split")],
)
def test_a_long_line_of_short_numbers_is_read(template, separator, groups):
    count = MAX_SPELLING // 4 + 2
    assert read(template.format(separator.join(["101"] * count)), groups=groups) == [101] * count


def test_the_largest_number_may_be_grouped():
    groups = 105_217
    assert read("1" + ",000" * groups) == [1000**groups]


@pytest.mark.parametrize("pattern", [b"1", b"1\\\n", b"words\n", b"ab:\n"])
def test_endless_input_is_refused(pattern):
    class Endless:
        def read1(self, size):
            return pattern * (size // len(pattern))

    (problem,) = [item for block in ListReader().read(Endless()) for item in block]
    assert "limit" in problem.message or "no number" in problem.message


@pytest.mark.parametrize("column", ["value", "VALUE", "2"])
@pytest.mark.parametrize("delimiter", [",", ";", "\t", "|"])
@pytest.mark.parametrize("above", ["", "A table of each value\n\n", "# note\n,,\n", "sep=;\n"])
def test_a_column_by_name_or_position(column, delimiter, above):
    rows = [
        ["id", " Value ", "note"],
        ["1", "2", "plain"],
        ["2", '"97"', '"a, b; c"'],
        ["", "", ""],
        ["3", "561", '"two\nlines, ""quoted"""'],
        ["4", '"1,000,003"', '5" disk'],
        ["5", str(BIG), ""],
    ]
    assert read(above + "".join(delimiter.join(row) + "\r\n" for row in rows), column) == NUMBERS


def test_an_oeis_b_file():
    text = "# A000040, by someone\n\n" + "".join(f"{i} {n}\n" for i, n in enumerate(NUMBERS, 1))
    assert read(text, "2") == read(text, "2", chunk=4) == NUMBERS


@pytest.mark.parametrize(
    ("text", "column", "expected"),
    [
        ("id,n\n1,97", "prime", [(1, "'id,n'")]),
        ("n,N\n1,97", "n", [(1, "several columns")]),
        ("id,n\n1,97", "3", [(2, "nothing in")]),
        ("id,n\n1,1,000,003\n2,7", "n", [(2, "4 cells"), 7]),
        ("id,n\n1,\n2,2.30584E+18\n3,7", "n", [(2, "nothing in"), (3, "rounded"), 7]),
        ('id,n\n1,"97\n2,7\n', "n", [(2, "quotes"), 7]),
        ("1 1,000,003\n2 2,147,483,647", "2", [1000003, 2**31 - 1]),
        ("id,n\n1,about 5\n2,7", "2", [(2, "not a number"), 7]),
        ("n,id\n#DIV/0!,1\n7,2", "n", [(2, "not a number"), 7]),
        ("1,000,003", "1", [(1, "3 cells")]),
        ("1 2\n2 1 000 003\n3 5", "2", [2, (2, "4 cells"), 5]),
    ],
)
def test_bad_rows(text, column, expected):
    assert_items(read(text, column), expected)


@given(
    numbers=st.lists(st.integers(-(10**30), 10**30), min_size=1),
    separator=st.sampled_from(["\n", "\r\n", ", ", ";", "\t", "  ", " # note\n"]),
    spelling=st.sampled_from(["{}", "{:_}", "{:#x}", '"{:,}"']),
    encoding=st.sampled_from(["utf-8", "utf-16"]),
    chunk=st.integers(1, 50),
)
def test_any_list_reads_back(numbers, separator, spelling, encoding, chunk):
    text = separator.join(map(spelling.format, numbers))
    assert read(text.encode(encoding), chunk=chunk) == numbers


@given(
    st.text("0123456789abex ,;:\t\n\r\\\"'#()[]^!*/+-.=_n×²\xa0") | st.binary(),
    st.sampled_from([None, "1", "2", "n"]),
    st.booleans(),
)
def test_any_input_gives_only_numbers_and_problems(data, column, hexadecimal):
    for item in read(data, column, hexadecimal=hexadecimal):
        assert type(item) is int or (item[0] >= 1 and item[1])
