import gzip
import io
from pathlib import Path

import h5py
import nibabel as nib
import nitime
import numpy as np
import pandas as pd
import pytest
import scipy.io
from hypothesis import given
from hypothesis import strategies as st
from scipy.signal import lfilter

from gcbook import InputError, read_timeseries
from gcbook.errors import InputWarning
from gcbook.io import files, tables
from gcbook.io.tables import arrays, read_parts

NAMES = ["PCC", "Left Insula", "Précunéus", "T"]
VALUES = np.round(
    np.random.default_rng(0).standard_normal((24, 4)) * [1, 900, 30, 2] + [0, 9000, 1000, 0], 4
)
CLEAN = pd.DataFrame(VALUES, columns=NAMES)
UNNAMED = pd.DataFrame(VALUES)
CSV = CLEAN.to_csv(index=False)
BARE = CLEAN.to_csv(index=False, header=False)


@pytest.fixture
def read(tmp_path):
    def write_and_read(content, name="run.csv", **options):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_timeseries(path, **options)

    return write_and_read


def assert_same(table, expected):
    assert list(table.columns) == list(expected.columns)
    assert list(table.index) == list(range(len(expected)))
    np.testing.assert_allclose(table, expected, rtol=1e-12)


def with_first(name, column):
    table = CLEAN.copy()
    table.insert(0, name, column)
    return table.to_csv(index=False)


def grouped(thousands, decimal):
    marks = str.maketrans({",": thousands, ".": decimal})
    return CLEAN.map(lambda value: f"{value:,.4f}".translate(marks))


def savetxt(**options):
    stream = io.StringIO()
    np.savetxt(stream, VALUES, **options)
    return stream.getvalue()


NAMED_FORMS = {
    "byte-order mark": CSV.encode("utf-8-sig"),
    "UTF-16": CSV.encode("utf-16"),
    "UTF-16 without a mark": CSV.encode("utf-16-le"),
    "gzip": gzip.compress(CSV.encode()),
    "old Mac line ends": CSV.replace("\n", "\r"),
    "semicolons and decimal commas": CLEAN.to_csv(index=False, sep=";", decimal=","),
    "quoted decimal commas": CLEAN.to_csv(index=False, decimal=","),
    "spaces and decimal commas": CLEAN.to_csv(index=False, sep=" ", decimal=","),
    "thousands commas": grouped(",", ".").to_csv(index=False),
    "thousands points": grouped(".", ",").to_csv(index=False, sep=";"),
    "thousands spaces": grouped("\u202f", ",").to_csv(index=False, sep="\t"),
    "true minus": CSV.replace("-", "−"),
    "declared separator": "sep=|\n" + CLEAN.to_csv(index=False, sep="|"),
    "title": "Resting state, subject 1\n\n" + CSV,
    "padded details": "Export,,,\nTR,2,,\n,,,\n" + CSV,
    "comments": "# one\n% two\n" + CSV.replace("\n", "\n# and\n\n", 5),
    "units row": CSV.replace("T\n", "T\na.u.,a.u.,a.u.,a.u.\n"),
    "trailing separators": CSV.replace("\n", ",\n"),
    "pandas index": CLEAN.to_csv(),
    "index saved twice": pd.read_csv(io.StringIO(CLEAN.to_csv())).to_csv(),
    "R row names": CLEAN.set_axis(range(1, 25)).to_csv(sep=" ", index_label=False),
    "time": with_first("Time (s)", np.round(np.arange(24) * 0.72, 1)),
    "TR column": CLEAN.assign(TR=2.0).to_csv(index=False),
    "time last": CLEAN.assign(volume=range(24)).to_csv(index=False),
    "clock time": with_first("clock", [f"00:00:{2 * n:02d}" for n in range(24)]),
    "subject column": with_first("subject", 7),
    "regions in rows": CLEAN.T.to_csv(),
    "regions in rows without a header": CLEAN.T.to_csv(header=False),
}
UNNAMED_FORMS = {
    "plain": BARE,
    "title": "Resting state\n" + BARE,
    "index": CLEAN.to_csv(header=False),
    "NumPy": savetxt(),
    "aligned": savetxt(fmt="%14.4f", header="written by 3dmaskave on Monday"),
    "a comment with a word a column": savetxt(header="series of one subject"),
    "Fortran exponents": savetxt().replace("e", "D"),
    "disabled first row": "# 0.5 1.5 2.5 3.5\n" + savetxt(),
    "tabs and spaces": savetxt(fmt="%.4f %.4f\t%.4f\t%.4f"),
}


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("form", NAMED_FORMS)
def test_named_tables_give_the_clean_result(read, form):
    assert_same(read(NAMED_FORMS[form]), CLEAN)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("form", UNNAMED_FORMS)
def test_tables_without_a_header_lose_no_row(read, form):
    assert_same(read(UNNAMED_FORMS[form], "run.1D"), UNNAMED)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (CSV.encode("cp1252"), "read as cp1252"),
        (with_first("Zeit", np.arange(24) * 2.0), "'Zeit' .* left out as time"),
        (CSV + "Exported from the scanner\n", "line 26 on was skipped"),
        (CSV.replace("\n", "\n,,,\n", 3), "row.* of empty cells"),
        (CLEAN.assign(remarks="fine").to_csv(index=False), "'remarks' .* left out"),
    ],
)
def test_what_is_guessed_or_skipped_is_reported(read, content, message):
    with pytest.warns(InputWarning, match=message):
        assert_same(read(content), CLEAN)


@given(
    separator=st.sampled_from(",;\t "),
    decimal=st.sampled_from(".,"),
    header=st.booleans(),
    index=st.booleans(),
    exponent=st.integers(-9, 9),
    columns=st.integers(2, 6),
)
def test_whatever_pandas_writes_reads_back(
    tmp_path_factory, separator, decimal, header, index, exponent, columns
):
    values = np.random.default_rng(columns).standard_normal((20, columns)) * 10.0**exponent
    path = tmp_path_factory.mktemp("table") / "run.txt"
    table = pd.DataFrame(values).add_prefix("roi ")
    table.to_csv(path, sep=separator, decimal=decimal, header=header, index=index)
    np.testing.assert_array_equal(read_timeseries(path), values)


@pytest.mark.parametrize("labels", [[0, 1, 2, 3], [2001, 2002, 4011, 4012], [17, 3, 53, 8]])
@pytest.mark.parametrize("index", [False, True])
def test_label_numbers_are_a_header(read, labels, index):
    expected = CLEAN.set_axis(map(str, labels), axis=1)
    assert_same(read(expected.to_csv(index=index)), expected)


def test_whole_number_data_keep_their_first_row_and_their_header(read):
    whole = pd.DataFrame(np.random.default_rng(1).integers(900, 1100, (30, 4)))
    assert_same(read(whole.to_csv(index=False, header=False)), whole)
    assert_same(read(whole.to_csv(index=False)), whole.rename(columns=str))
    labelled = whole.set_axis(["17", "3", "53", "8"], axis=1)
    with pytest.warns(InputWarning, match="read as region labels"):
        assert_same(read(labelled.to_csv(index=False)), labelled)


@pytest.mark.parametrize("name", ["T", "I", "time", "sub", "NA"])
def test_a_region_may_have_the_name_of_an_index(read, name):
    expected = CLEAN.set_axis([name, "a", "b", "c"], axis=1)
    assert_same(read(expected.to_csv(index=False)), expected)


def test_afni_tables(read):
    names = ["Mean_1", "Mean_2", "Mean_5", "Mean_9"]
    lines = CLEAN.to_csv(sep="\t", index=False, header=False).splitlines()
    header = "File\tSub-brick\t" + "  \t".join(names) + "\n"
    stats = "".join(f"rest+tlrc\t{n}[?]\t{line}\n" for n, line in enumerate(lines))
    one_d = "".join(f"#rest+tlrc\t{n}[?]\n\t\t{line}\n" for n, line in enumerate(lines))
    assert_same(read(header + stats, "stats.1D"), CLEAN.set_axis(names, axis=1))
    assert_same(read("#" + header + one_d, "stats.1D"), CLEAN.set_axis(names, axis=1))
    marked = read("#2001\t#2002\t#2101\t#2102\n" + "\n".join(lines), "rois.1D")
    assert_same(marked, CLEAN.set_axis(["2001", "2002", "2101", "2102"], axis=1))


def test_one_column_with_decimal_commas(read):
    table = CLEAN[["PCC"]]
    with pytest.raises(InputError, match="commas .* seem to be decimal marks"):
        read(table.to_csv(index=False, sep=";", decimal=","))
    assert_same(read(table.to_csv(index=False)), table)


def changed(row, column, cell):
    table = CLEAN.astype(object)
    table.iloc[row, column] = cell
    return table.to_csv(index=False)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (changed(3, 1, "n/a"), r"'Left Insula' is missing \(NaN\) on line 5"),
        (changed(0, 0, ""), "'PCC' is missing .* line 2"),
        (changed(0, 0, "#DIV/0!"), "'PCC' is not a number on line 2"),
        (changed(23, 2, "-inf"), "'Précunéus' is infinite on line 25"),
        (changed(3, 0, "1_0"), "'PCC' is not a number"),
        (CSV[:-12], "'T' is missing .* line 25 .* truncated"),
        (CSV + "1,2,3,4,5", "Line 26 .* has 5 values, but most lines have 4"),
        ("0.5,1.5\n" + BARE, "Region 3 is missing .* line 1"),
        (CSV + CSV, "not a number on line 26"),
        (CSV.replace("PCC,", ""), "3 names, but the rows have 4 values"),
        (CSV.replace("PCC", "T"), "more than one region 'T'"),
        (CSV.replace("PCC", ""), "Region 1 .* has no name"),
        (with_first("time", [*range(12), *range(12)]), "from '11' to '0' on line 14"),
        (with_first("time", [*range(12), *range(14, 26)]), "no volume left out"),
        (with_first("run", [1] * 12 + [2] * 12), "joins several runs"),
        ("a;b\n" + "987;1.012\n1.003;995\n" * 5, "thousands or decimals"),
        ("a,b\n", "no table of numbers"),
        ("", "is empty"),
        (b"\x89PNG\x00\x01\xff" * 9, "not a text table"),
    ],
)
def test_damaged_tables_are_refused_by_place(read, content, message):
    with pytest.raises(InputError, match=message) as caught:
        read(content)
    assert "run.csv" in str(caught.value)


def test_a_missing_file_gets_a_suggestion(read, tmp_path):
    read(CSV)
    with pytest.raises(InputError, match="Did you mean 'run.csv'"):
        read_timeseries(tmp_path / "rum.csv")


def test_a_wide_table_asks_for_its_orientation(read):
    content = CLEAN.T.to_csv(index=False, header=False)
    with pytest.raises(InputError, match="4 rows and 24 columns.*regions_in_rows"):
        read(content)
    assert_same(read(content, regions_in_rows=True), UNNAMED)
    assert read(content, regions_in_rows=False).shape == (4, 24)


def test_more_regions_in_rows_than_volumes_is_noticed(read):
    regions = lfilter([1], [1, -0.6], np.random.default_rng(0).standard_normal((200, 120)))
    with pytest.raises(InputError, match="regions_in_rows"):
        read(pd.DataFrame(regions).to_csv(index=False, header=False))
    assert read(pd.DataFrame(regions[:60].T).to_csv(index=False, header=False)).shape == (120, 60)


def test_workbooks(tmp_path):
    path = tmp_path / "run.xlsx"
    with pd.ExcelWriter(path) as writer:
        pd.DataFrame(["notes"]).to_excel(writer, sheet_name="About", header=False, index=False)
        CLEAN.to_excel(writer, sheet_name="Rest", startrow=2, startcol=1)
    assert_same(read_timeseries(path), CLEAN)
    with pd.ExcelWriter(path, mode="a") as writer:
        (2 * CLEAN).to_excel(writer, sheet_name="Task", index=False)
    with pytest.raises(InputError, match="sheets 'Rest', 'Task'"):
        read_timeseries(path)
    assert_same(read_timeseries(path, variable="Task"), 2 * CLEAN)


@pytest.mark.parametrize("separator", ["\t", ",", " "])
@pytest.mark.parametrize("layout", ["named", "bare", "timed", "numbered", "rows", "gaps"])
def test_the_fast_reader_agrees_with_the_general_one(tmp_path, monkeypatch, separator, layout):
    table = pd.DataFrame(np.random.default_rng(0).normal(size=(40, 4)), columns=list("abcd"))
    table = {
        "timed": table.set_axis(pd.Index(np.arange(40) * 0.72, name="time")).reset_index(),
        "numbered": table.set_axis([2001, 2002, 2101, 2102], axis=1),
        "rows": table.T.set_axis([f"t{n}" for n in range(40)], axis=1).reset_index(),
        "gaps": table.assign(c=np.nan).drop(index=7).reindex(range(40)),
    }.get(layout, table)
    path = tmp_path / "run.txt"
    table.to_csv(path, sep=separator, index=False, header=layout != "bare", na_rep="n/a")
    if separator != " ":
        assert (tables.plain_grid(path) is None) == (layout == "rows")
    fast = read_parts(path)[0].table
    monkeypatch.setattr(tables, "plain_grid", lambda path: None)
    pd.testing.assert_frame_equal(fast, read_parts(path)[0].table, check_exact=True)
    assert fast.shape == (40, 4)


@pytest.mark.parametrize("whole_numbers", [False, True])
@pytest.mark.parametrize(
    "cell", ["True", "", "nan", "n/a", "inf", "1_000", "1/2", "0x10", "+7", "9" * 19, "9" * 400]
)
def test_both_readers_treat_an_odd_cell_alike(read, monkeypatch, cell, whole_numbers):
    table = pd.DataFrame(VALUES, columns=list("abcd"))
    if whole_numbers:
        table["c"] = table["c"].astype(int)
    table = table.astype(str)
    table.loc[9, "c"] = cell

    def outcome():
        try:
            return read(table.to_csv(index=False)).to_dict()
        except InputError as error:
            return str(error)

    fast = outcome()
    monkeypatch.setattr(tables, "plain_grid", lambda path: None)
    assert fast == outcome()


@pytest.mark.parametrize("separator", [",", "\t", " "])
def test_a_value_on_the_wrong_line_is_refused(read, separator):
    rows = [[f"{value:.3f}" for value in row] for row in VALUES]
    rows[9].append(rows[10].pop())
    with pytest.raises(InputError, match="Line 10 .* has 5 values"):
        read("\n".join(separator.join(row) for row in rows))


def test_labels_do_not_decide_the_orientation_against_the_evidence(tmp_path):
    smooth = np.random.default_rng(0).normal(size=(60, 130)).cumsum(axis=0)
    labels = [f"trial_{chr(65 + n)}x" for n in range(26)] + [f"cue{n}y" for n in range(34)]
    pd.DataFrame(smooth, labels).to_csv(tmp_path / "labelled.csv", header=False)
    np.savez(tmp_path / "labelled.npz", series=smooth, labels=labels)
    np.savetxt(tmp_path / "numbered.txt", np.column_stack([np.arange(1, 131), smooth.T]))
    for name in "labelled.csv", "labelled.npz", "numbered.txt":
        with pytest.raises(InputError, match="ambiguous.*regions_in_rows"):
            read_timeseries(tmp_path / name)
    np.savez(tmp_path / "short.npz", series=VALUES, names=NAMES[:3])
    with pytest.raises(InputError, match="3 names in 'names', but 4 regions"):
        read_timeseries(tmp_path / "short.npz")


def test_numpy_files(tmp_path):
    np.save(tmp_path / "plain.npy", VALUES)
    np.save(tmp_path / "named.npy", CLEAN.to_records(index=False))
    np.savez(tmp_path / "both.npz", series=VALUES.T, names=NAMES, tr=2.0)
    assert_same(read_timeseries(tmp_path / "plain.npy"), UNNAMED)
    assert_same(read_timeseries(tmp_path / "named.npy"), CLEAN)
    assert_same(read_timeseries(tmp_path / "both.npz"), CLEAN)
    np.save(tmp_path / "timed.npy", np.column_stack([np.arange(24) * 0.72, VALUES]))
    with pytest.warns(InputWarning, match="left out as time"):
        assert_same(read_timeseries(tmp_path / "timed.npy"), UNNAMED)


class Trap:
    def __init__(self, path):
        self.path = path

    def __reduce__(self):
        return Path.touch, (self.path,)


def test_nothing_is_unpickled(tmp_path):
    np.save(tmp_path / "run.npy", np.array([Trap(tmp_path / "ran")], dtype=object))
    with pytest.raises(InputError, match="never unpickled"):
        read_timeseries(tmp_path / "run.npy")
    assert not (tmp_path / "ran").exists()


@pytest.mark.parametrize(
    ("array", "message"),
    [
        (np.ones((3, 20, 4)), r"3 runs or subjects.*\(20, 4\).*load_study"),
        (VALUES + 1j, "complex"),
        (np.where(VALUES[5, 2] == VALUES, np.nan, VALUES), "Region 3 .* nan at volume 6"),
    ],
)
def test_arrays_that_are_not_a_run_are_refused(tmp_path, array, message):
    np.save(tmp_path / "run.npy", array)
    with pytest.raises(InputError, match=message):
        read_timeseries(tmp_path / "run.npy")


def test_matlab_files(tmp_path):
    path = tmp_path / "run.mat"
    scipy.io.savemat(path, {"roi": {"series": VALUES, "names": np.array(NAMES, object)}, "tr": 2})
    assert_same(read_timeseries(path), CLEAN)
    scipy.io.savemat(path, {"ts": VALUES, "corr": np.eye(4)})
    with pytest.raises(InputError, match=r"ts \(24, 4\), corr \(4, 4\).*`variable`"):
        read_timeseries(path)
    assert_same(read_timeseries(path, variable="ts"), UNNAMED)
    path.write_bytes(path.read_bytes()[:400])
    with pytest.raises(InputError, match="run.mat .* truncated"):
        read_timeseries(path)


def test_matlab_7_3_is_stored_transposed(tmp_path):
    with h5py.File(tmp_path / "run.mat", "w", userblock_size=512) as file:
        file["ts"], file["tr"] = VALUES.T, [[2.0]]
        for name in NAMES:
            file[f"#refs#/{name}"] = np.array([[ord(letter)] for letter in name], dtype=np.uint16)
            file[f"#refs#/{name}"].attrs["MATLAB_class"] = np.bytes_("char")
        references = [[file[f"#refs#/{name}"].ref] for name in NAMES]
        cells = file.create_dataset("names", data=references, dtype=h5py.ref_dtype)
        cells.attrs["MATLAB_class"] = np.bytes_("cell")
    assert_same(read_timeseries(tmp_path / "run.mat"), CLEAN)


def test_cifti_parcel_series(tmp_path):
    parcels = nib.cifti2.ParcelsAxis.from_brain_models(
        [
            (name, nib.cifti2.BrainModelAxis.from_surface([n], 4, "cortex_left"))
            for n, name in enumerate(NAMES)
        ]
    )
    image = nib.Cifti2Image(VALUES, (nib.cifti2.SeriesAxis(0, 0.72, 24), parcels))
    image.to_filename(tmp_path / "run.ptseries.nii")
    assert_same(read_timeseries(tmp_path / "run.ptseries.nii"), CLEAN)


def test_sizes_past_the_limit_are_refused(read, tmp_path, monkeypatch):
    monkeypatch.setattr(files, "MOST_TABLE_BYTES", 100)
    monkeypatch.setattr(arrays, "MOST_TABLE_VALUES", 50)
    np.save(tmp_path / "run.npy", VALUES)
    with pytest.raises(InputError, match="96 values, and the limit is 50"):
        read_timeseries(tmp_path / "run.npy")
    with pytest.raises(InputError, match="bytes, and the limit is 100"):
        read(CSV)


def test_a_real_table_matches_pandas():
    path = Path(nitime.__file__).parent / "data" / "fmri_timeseries.csv"
    assert_same(read_timeseries(path), pd.read_csv(path))


def test_real_files(mirror):
    adhd = mirror / "cni_adhd" / "sub-044" / "timeseries_aal.csv"
    with pytest.raises(InputError, match="116 rows and 128 columns"):
        read_timeseries(adhd)
    expected = np.loadtxt(adhd, delimiter=",").T
    np.testing.assert_array_equal(read_timeseries(adhd, regions_in_rows=True), expected)
    rhyme = mirror / "rhyme_task" / "sub001.cent-table.9.continuous.txt"
    assert_same(read_timeseries(rhyme), pd.read_csv(rhyme, sep="\t"))
