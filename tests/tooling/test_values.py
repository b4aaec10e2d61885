"""Files of values, as editors and people leave them."""

import re

import pytest

from tooling import notebooks
from tooling.running.values import read_values


def test_a_no_break_space_counts_as_a_space(tmp_path):
    (tmp_path / "v.yml").write_text("lam:\N{NO-BREAK SPACE}20\nr: 0.1\n", "utf-8")
    assert read_values([str(tmp_path / "v.yml")]) == {"lam": "20", "r": "0.1"}


def test_a_file_may_be_named_for_its_value(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "lam=20.yml").write_text("lam: 20")
    assert read_values(["lam=20.yml", "r=0.1"]) == {"lam": "20", "r": "0.1"}


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("r: 1\n# λ\n".encode("cp1253"), "line 2: byte 0xeb .* save the file as UTF-8"),
        (b"```yaml\nlam: 20\n```", "line 1: .* in '```yaml'"),
        (b"r: 1\n[a]: 2", "line 2: found unhashable key"),
        ("lam: 20".encode("utf-16-le"), "saved as UTF-8 or UTF-16"),
    ],
)
def test_a_refusal_names_the_place_and_the_cause(content, message, tmp_path):
    (tmp_path / "v.yml").write_bytes(content)
    with pytest.raises(ValueError, match=message):
        read_values([str(tmp_path / "v.yml")])


def read(text, tmp_path, name="v.json"):
    (tmp_path / name).write_text(text, "utf-8")
    return read_values([str(tmp_path / name)])


@pytest.mark.parametrize(
    "text",
    [
        '{\n\t"lam":\t2e1,\n\t"r_values": [\n\t\t0,\n\t\t0.10\n\t]\n}\n',
        '\r\n{"lam":2e1,"r_values":[0,0.10]}',
        '{"lam": 2e1, "r_values": [0, 0.10],}',
        "{lam: 2e1, r_values: [0, 0.10]}  # YAML",
    ],
)
def test_json_is_read_as_typed_however_it_is_laid_out(text, tmp_path):
    assert read(text, tmp_path) == {"lam": "2e1", "r_values": ["0", "0.10"]}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('{\n  // the strength\n  "lam": 20\n}', "line 2: a comment in '// the strength'"),
        ('{\n  "lam": 20, /* high */\n  "r": 0\n}', "line 2: a comment"),
        ('{\n  "r": 0,\n  "lam": 20 // high\n}', "line 3: a comment"),
        ('// mine\n{"lam": 20}', "line 1: a comment"),
        ('{\n\t"lam": 20\n\t"r": 0\n}', "line 3: bad JSON"),
        ('{\t"lam": 20, "lam": 30}', "lam more than once"),
        pytest.param('{"lam": ' + "[" * 200_000, "nested too deeply", id="nested"),
    ],
)
def test_a_fault_in_json_is_blamed_on_its_own_line(text, message, tmp_path):
    with pytest.raises(ValueError, match=message):
        read(text, tmp_path)


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ('{"output_dir": null}', None),
        ("output_dir: ~", None),
        ("output_dir: NULL", None),
        ("output_dir: None", None),
        ("output_dir: false", False),
        ("output_dir: '~'", "~"),
        ("output_dir: ~/mine", "~/mine"),
        ('{"output_dir": "null"}', "null"),
        ('{"output_dir": "a//b"}', "a//b"),
    ],
)
def test_null_is_no_name_unless_it_is_quoted(text, value, tmp_path):
    assert read(text, tmp_path, "v.yml") == {"output_dir": value}


@pytest.mark.slow
def test_a_null_output_dir_leaves_the_figures_in_their_usual_folder(toy):
    notebooks.run("one", toy.build, {"output_dir": None})
    assert list(toy.tables()) == ["table-one"]


@pytest.mark.parametrize(
    ("name", "ending"),
    [("lambda", "mean lam?"), ("r-values", "mean r_values?"), ("in", "of a parameter.")],
)
def test_a_name_that_python_cannot_assign_is_refused_before_a_kernel_starts(name, ending, tmp_path):
    with pytest.raises(ValueError, match=f"{re.escape(ending)}$"):
        read_values([f"{name}=20"])
    with pytest.raises(ValueError, match=f"{re.escape(ending)}$"):
        notebooks.run("model", tmp_path, {name: 20})


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_file_of_values_keeps_them_as_typed(encoding, tmp_path):
    (tmp_path / "v.yml").write_text("# λ\r\nlam: 010\r\nr: 0.1\r\n", encoding)
    assert read_values([str(tmp_path / "v.yml"), "r=0.2"]) == {"lam": "010", "r": "0.2"}


@pytest.mark.parametrize(
    ("text", "message"), [("lam = 3", "lines such as"), ("r: 1\nr: 0", "r more")]
)
def test_a_file_that_could_be_misread_is_refused(text, message, tmp_path):
    (tmp_path / "v.yml").write_text(text)
    with pytest.raises(ValueError, match=message):
        read_values([str(tmp_path / "v.yml")])


def numbers(count):
    return ", ".join(["0.5"] * count)


@pytest.mark.parametrize(
    "layout", ["r_values: [{}]", '{{"r_values": [{}]}}', "chapters: {{a: {{r_values: '[{}]'}}}}"]
)
def test_a_list_in_a_file_has_at_most_a_thousand_values(layout, tmp_path):
    assert str(read(layout.format(numbers(1000)), tmp_path)).count("0.5") == 1000
    for count in (1001, 100_000):
        with pytest.raises(ValueError, match="r_values has more than 1,000 values"):
            read(layout.format(numbers(count)), tmp_path)


def test_so_has_a_list_in_the_command_or_one_that_aliases_make(tmp_path):
    assert read_values(f"a=[{numbers(1000)},]".split())["a"].count("0.5") == 1000
    with pytest.raises(ValueError, match="a has more than 1,000 values"):
        read_values(f"a=[{numbers(100_000)}]".split())
    doubling = "".join(f"a{i + 1}: &a{i + 1} [*a{i}, *a{i}]\n" for i in range(60))
    with pytest.raises(ValueError, match="a10 has more than 1,000 values"):
        read(f"a0: &a0 0\n{doubling}", tmp_path)


def test_a_file_has_at_most_a_megabyte(tmp_path):
    assert read('{"lam": 1}'.ljust(1_000_000), tmp_path) == {"lam": "1"}
    with pytest.raises(ValueError, match=r"has 1,000,001 bytes, .* at most 1 MB"):
        read('{"lam": 1}'.ljust(1_000_001), tmp_path)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("chapters: [model]", "holds names of chapters"),
        ("chapters: {model: 3}", "holds names of chapters"),
        ("chapters: {model: {lambda: 3}}", "Did you mean lam"),
        ("chapters: {model: {lam: 3, lam: 4}}", "lam more than once"),
        ("chapters: {model: {output_dir: a}}", "the same for all chapters"),
    ],
)
def test_values_for_one_chapter_are_checked_like_any_others(text, message, tmp_path):
    with pytest.raises(ValueError, match=message):
        read(text, tmp_path, "v.yml")
