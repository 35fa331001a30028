import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

import hyperstokes
from hyperstokes import TableError, read_table, tables, write_table
from hyperstokes.cli import main

from support import DATA, assert_close, compute


@pytest.fixture
def ghost(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    path = tmp_path / "data/fig07_ghost.parquet"
    tables.write(path, compute("ghost", theta=[1, "pi/2", 2]))
    return path


def test_read_table(ghost):
    frame, flat = read_table(ghost), pd.read_parquet(ghost)
    assert list(frame) == ["theta", "exact", "exact_err"]
    assert (frame.exact == flat.exact_re + 1j * flat.exact_im).all()
    assert frame.attrs["parameters"]["N0"] == "30.3"
    assert frame.attrs["columns"]["exact"]["error"] == "certified"


def test_write_table_is_the_way_back(ghost):
    frame = read_table(ghost)
    write_table(frame, "same.parquet")
    assert pd.read_parquet("same.parquet").equals(pd.read_parquet(ghost))
    write_table(frame[frame.theta > 1].assign(square=frame.exact**2).drop(columns="exact_err"), "mine.parquet")
    back = read_table("mine.parquet")
    assert list(back.square) == list(frame.exact[1:] ** 2) and back.attrs["parameters"] == frame.attrs["parameters"]
    main(["show", "mine.parquet"])
    with pytest.raises(TableError, match="exact_re"):
        write_table(frame.assign(exact_re=0), "clash.parquet")


def test_a_stored_table_of_format_1_opens():
    frame = read_table(DATA / "format1_ghost.parquet")
    assert (frame.attrs["format_version"], len(frame)) == (1, 3)
    assert_close(frame.exact[1], -0.025502096083371156 - 0.81427132383586518j, 1e-12)


def flip_a_value(path):
    content = bytearray(path.read_bytes())
    content[pq.read_metadata(path).row_group(0).column(1).data_page_offset - 3] ^= 0xFF
    path.write_bytes(content)


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda path: path.unlink(), "does not exist"),
        (lambda path: path.write_bytes(b""), "damaged"),
        (lambda path: path.write_bytes(path.read_bytes()[:-40]), "damaged"),
        (flip_a_value, "damaged"),
        (lambda path: pq.write_table(pa.table({"a": [1]}), path), "not a hyperstokes table"),
        (
            lambda path: tables.write(path, tables.StoredTable({"a": [1]}, {"format_version": 2})),
            "format version 2.*upgrade",
        ),
    ],
)
def test_bad_tables(ghost, damage, message):
    damage(ghost)
    with pytest.raises(TableError, match=message):
        read_table(ghost)
    with pytest.raises(SystemExit, match=message):
        main(["show", "ghost"])


def test_a_failed_write_leaves_the_old_table(ghost, monkeypatch):
    def interrupted(table, file, **options):
        file.write(b"PAR1")
        raise KeyboardInterrupt

    before = ghost.read_bytes()
    monkeypatch.setattr(pq, "write_table", interrupted)
    with pytest.raises(KeyboardInterrupt):
        tables.write(ghost, tables.read(ghost))
    assert ghost.read_bytes() == before and list(ghost.parent.iterdir()) == [ghost]


@pytest.mark.parametrize(
    "name", ["ghost", "7", "07", "fig07_ghost", "data/fig07_ghost.parquet", "figures/fig07_ghost.png"]
)
def test_show(ghost, capsys, name):
    main(["show", name])
    output = capsys.readouterr().out
    for part in ("N0 = 30.3", "theta: arg z", "worst error", "certified", "1.5708"):
        assert part in output


def test_show_suggests_a_name():
    with pytest.raises(SystemExit, match="did you mean ghost"):
        main(["show", "gost"])


def test_csv_keeps_every_digit_and_spares_other_files(ghost, capsys):
    main(["show", "ghost", "--csv"])
    printed = capsys.readouterr().out
    main(["show", "ghost", "--csv", "out.csv"])
    assert (ghost.parent.parent / "out.csv").read_text() == printed
    assert pd.read_csv("out.csv", float_precision="round_trip").equals(pd.read_parquet(ghost))
    with pytest.raises(SystemExit, match="not overwritten"):
        main(["show", "ghost", "--csv", str(ghost)])


@pytest.mark.parametrize(("option", "text"), [("--version", hyperstokes.__version__), ("--help", "init")])
def test_help_and_version(capsys, option, text):
    with pytest.raises(SystemExit) as caught:
        main([option])
    assert caught.value.code == 0 and text in capsys.readouterr().out


def test_init_overwrites_nothing(tmp_path, capsys):
    (tmp_path / "config.yaml").write_text("mine")
    main(["init", str(tmp_path)])
    assert (tmp_path / "config.yaml").read_text() == "mine" and (tmp_path / "workflow/rules/figures.smk").is_file()
    assert "kept your" in capsys.readouterr().out


def test_init_refuses_a_file_in_a_folders_place(tmp_path):
    (tmp_path / "scripts").write_text("mine")
    with pytest.raises(SystemExit, match="is a file"):
        main(["init", str(tmp_path)])
    assert list(tmp_path.iterdir()) == [tmp_path / "scripts"]
