import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from filing_gen.inputs import InputError, size_limits
from filing_gen.inputs.files.text import tidy
from filing_gen.inputs.files.yaml_text import read_yaml, yaml_scalar


def read(tmp_path, text, encoding="utf-8"):
    (tmp_path / "f.yaml").write_text(text, encoding=encoding)
    return read_yaml(tmp_path / "f.yaml", "f.yaml")


def test_codes_stay_as_they_were_typed(tmp_path):
    assert read(tmp_path, "a: [0074, 010, NO, 1e3, 1:30]\n0074: on\nb:\n") == {
        "a": ["0074", "010", "NO", "1e3", "1:30"],
        "0074": "on",
        "b": None,
    }


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_any_encoding_that_notepad_offers(tmp_path, encoding):
    assert read(tmp_path, "name: Société – A\r\n", encoding) == {"name": "Société – A"}


def test_a_few_aliases_are_welcome(tmp_path):
    assert read(tmp_path, "a: &x {p: 1, q: 2}\nb: {<<: *x, q: 3}\n")["b"] == {"p": "1", "q": "3"}


SWELLING = "a0: &a0 [x]\n" + "".join(f"a{n}: &a{n} [{f'*a{n - 1}, ' * 9}]\n" for n in range(1, 10))
DEEPENING = "a0: &a0 [x]\n" + "".join(f"a{n}: &a{n} [[[*a{n - 1}]]]\n" for n in range(1, 10))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a: 1\nb: 2\na: 3\n", "line 3: 'a' is given twice: it is also on line 1"),
        ("a:\n\tb: 1\n", "line 2: not readable as YAML.*not tabs"),
        ("a: one: two\n", "line 1: not readable as YAML.*quotation marks"),
        ("- a\n", "expected settings"),
        ("a: 1\n---\nb: 2\n", "second document"),
        ("[a]: 1\n", "expected a name before the colon"),
        ("a: !!python/name:len\n", "found the tag"),
        ("a: &a [*a]\n", "expected &a on a value above it"),
        ("a: " + "[" * 500 + "]" * 500, "nested at most 20 deep"),
        (DEEPENING, "nested at most 20 deep"),
        (SWELLING, "at most 50,000 values"),
        ("a: &a 1\nb: [" + "*a, " * 101 + "]", "at most 100 aliases"),
        ("#" * (size_limits.SETTINGS_BYTES + 1), "expected at most 256 KB"),
    ],
    ids=lambda value: value[:24],
)
def test_refusals(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, text)


@settings(derandomize=True, deadline=None, database=None, max_examples=300)
@given(st.text("ab0 :#-'\"[]{},&*!|>%@`~?\\\n$.", max_size=8) | st.text(max_size=8))
def test_any_text_can_be_written_as_a_value(tmp_path_factory, text):
    assert read(tmp_path_factory.getbasetemp(), f"a: {yaml_scalar(text)}  # comment\n") == {"a": tidy(text)}
