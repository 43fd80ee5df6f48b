"""One study, saved as each program saves it, must come back the same."""

import json

import h5py
import nibabel as nib
import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.io import loadmat, savemat

from gcbook import InputError, InputWarning, load_study
from tests.studies import MOTION, confounds_table, red_noise

pytestmark = pytest.mark.filterwarnings("ignore::gcbook.InputWarning")

NAMES = ["a", "b", "c", "d"]
RAW = {"confounds": [], "detrend": False}
GRID = np.diag([3.0, 3, 3, 1])


def study(seed=0, n_volumes=48):
    """Subject × run × time × region. Regions share a signal, as real ones do."""
    rng = np.random.default_rng(seed)
    noise = red_noise(rng, n_volumes, 30).T.reshape(3, 2, 5, n_volumes).swapaxes(2, 3)
    return noise[..., :4] + noise[..., 4:]


def new(path):
    path.parent.mkdir(parents=True, exist_ok=True)
    return path


def cells(items):
    array = np.empty(len(items), dtype=object)
    for index, item in enumerate(items):
        array[index] = item
    return array


def each_run(x):
    return [(s + 1, r + 1, x[s, r]) for s in range(len(x)) for r in range(x.shape[1])]


def save_tsv(path, values, columns=NAMES):
    pd.DataFrame(values, columns=columns).to_csv(new(path), sep="\t", index=False, na_rep="n/a")


def save_image(path, run):
    """One voxel a region, with its atlas one folder above the study."""
    nib.Nifti1Image(run.T[:, None, None], GRID).to_filename(new(path))


def atlas(root):
    labels = np.arange(1, 5, dtype=np.int16)[:, None, None]
    nib.Nifti1Image(labels, GRID).to_filename(root.parent / "atlas.nii")
    return {"atlas": root.parent / "atlas.nii"}


def xcp_d(root, x):
    for s, r, run in each_run(x):
        stem = root / f"sub-{s}/func/sub-{s}_task-rest"
        save_tsv(stem.with_name(f"{stem.name}_run-{r}_seg-X_stat-mean_timeseries.tsv"), run)
        joined = stem.with_name(f"{stem.name}_seg-X_stat-mean_timeseries.tsv")
        save_tsv(joined, np.vstack(x[s - 1]))


def conn(root, x):
    for s, runs in enumerate(x, start=1):
        joined = np.vstack(runs)
        data = [joined[:, :1] * 2, joined[:, :3], *joined.T[:, :, None], joined[:, :1] ** 2]
        xyz = [np.zeros(3), np.zeros(3), *np.arange(12.0).reshape(4, 3), np.empty(0)]
        content = {
            "names": cells(["Grey Matter", "CSF", *NAMES, "Effect of rest"]),
            "data": cells(data),
            "xyz": cells(xyz),
            "data_sessions": np.repeat([1.0, 2.0], len(runs[0]))[:, None],
        }
        for name in "results/preprocessing/*_Condition000", "results/preprocessing/*_Condition001":
            savemat(new(root / f"{name.replace('*', f'ROI_Subject00{s}')}.mat"), content)
        savemat(new(root / f"data/ROI_Subject00{s}_Session001.mat"), content)


def spm(root, x):
    for s, r, run in each_run(x):
        savemat(new(root / f"p{s}/glm/SPM.mat"), {"SPM": {"nscan": 48}})
        for name, y in zip(NAMES, run.T, strict=True):
            about = {"name": name, "xyz": np.ones((3, 1)), "u": y, "y": np.outer(y, [1, 2])}
            savemat(root / f"p{s}/glm/VOI_{name}_{r}.mat", {"Y": y[:, None], "xY": about})


def netcorr(root, x):
    for s, r, run in each_run(x):
        rows = np.column_stack([np.arange(1, 5), run.T])
        np.savetxt(new(root / f"s{s}_run{r}_000.netts"), rows, "%.17g", "\t")


def netcorr_by_region(root, x):
    for s, r, run in each_run(x):
        for n, series in enumerate(run.T, start=1):
            np.savetxt(new(root / f"s{s}_run{r}_000_INDIV/ROI_00{n}.netts"), series[None])


def afni_proc(root, x):
    for s, runs in enumerate(x, start=1):
        folder, joined = root / f"s{s}.results", np.vstack(runs)
        head = {
            "DATASET_RANK": [3, len(joined)],
            "DATASET_DIMENSIONS": [4, 1, 1],
            "BRICK_TYPES": [3] * len(joined),
            "TAXIS_NUMS": [len(joined), 0, 77002],
            "TAXIS_FLOATS": [0.0, 2.0],
            "DELTA": [-3.0, -3.0, 3.0],
            "IJK_TO_DICOM_REAL": list((GRID[:3] * [[-1], [-1], [1]]).ravel()),
        }
        text = [
            f"type = {'integer' if isinstance(v[0], int) else 'float'}-attribute\nname = {name}\n"
            f"count = {len(v)}\n{' '.join(map(str, v))}"
            for name, v in head.items()
        ]
        text.append("type = string-attribute\nname = BYTEORDER_STRING\ncount = 10\n'LSB_FIRST~")
        for name in f"errts.s{s}.tproject+tlrc", f"all_runs.s{s}+tlrc":
            new(folder / f"{name}.HEAD").write_text("\n" + "\n\n".join(text) + "\n")
            joined.astype("<f4").tofile(folder / f"{name}.BRIK")
        for name, length in ("dfile.r01", 1), ("dfile.r02", 1), ("dfile_rall", 2):
            motion = np.random.default_rng(s).normal(0, 0.01, (length * len(runs[0]), 6))
            np.savetxt(folder / f"{name}.1D", motion)
    return atlas(root)


def adhd_200(root, x):
    for s, r, run in each_run(x):
        folder, scan = root / f"KKI/100000{s}", f"100000{s}_session_1_rest_{r}"
        for name, values in (f"snwmrda{scan}", run), (f"sfnwmrda{scan}", run**2):
            save_tsv(folder / f"{name}_aal_TCs.1D", values)
        np.savetxt(folder / f"rp_{scan}.1D", np.outer(np.arange(len(run)), [0] * 5 + [s / 100]))
    rows = "".join(f"100000{s},{s % 2},-999\n" for s in (3, 2, 1))
    (root / "KKI/KKI_phenotypic.csv").write_text(f"ScanDir ID,DX,IQ\n{rows}")
    return {"group_column": "DX"}


def hcp(root, x):
    for s, r, run in each_run(x):
        name = f"rfMRI_REST1_{'LR' if r == 1 else 'RL'}"
        folder = root / f"10030{s}/MNINonLinear/Results/{name}"
        save_image(folder / f"{name}_hp2000_clean.nii.gz", run)
        save_image(folder / f"{name}.nii.gz", run**2)
        turns = np.outer(np.arange(len(run)), [0, 0, 0, s / 100] + [0] * 8)
        np.savetxt(folder / "Movement_Regressors.txt", turns)
    (root / "unrestricted_me.csv").write_text("Subject,Gender\n100301,M\n100302,F\n100303,F\n")
    return atlas(root)


def cells_of_runs(root, x):
    for s, runs in enumerate(x):
        content = {f"ts{s}": cells(list(runs)), "note": "rest", "tr": 2}
        savemat(new(root / f"mouse{s}.mat"), content)
    return {"variable": "ts*"}


def cells_of_subjects(root, x):
    for r, direction in enumerate(["LR", "RL"]):
        content = {"data": cells([run.T for run in x[:, r]]), "labels": cells(NAMES)}
        savemat(new(root / f"task_{direction}.mat"), content)


def structures(root, x):
    people = np.array([(f"p{s}", cells(list(runs))) for s, runs in enumerate(x)], "O,O")
    people.dtype.names = "id", "runs"
    savemat(new(root / "all.mat"), {"people": people})


def cells_in_hdf5(root, x):
    with h5py.File(new(root / "all.mat"), "w", userblock_size=512) as file:
        runs = [
            [file.create_dataset(f"#refs#/{s}{r}", data=x[s, r].T).ref for s in range(3)]
            for r in range(2)
        ]
        file.create_dataset("ts", data=runs, dtype=h5py.ref_dtype).attrs["MATLAB_class"] = "cell"
        file["note"] = np.arange(12, dtype=np.uint32).reshape(2, 6)
        file["note"].attrs.update({"MATLAB_class": "string", "MATLAB_object_decode": 3})


def matlab_3d(root, x):
    for r in range(2):
        savemat(new(root / f"session{r + 1}.mat"), {"ts": np.moveaxis(x[:, r], 0, 2)})


def numpy_3d(root, x):
    for s, runs in enumerate(x):
        np.save(new(root / f"sub-{s}.npy"), runs)


def named_axes(root, x):
    for s, runs in enumerate(x):
        np.save(new(root / f"p{s}.npy"), runs.transpose(2, 0, 1))
    return {"array_axes": "region,run,time"}


def linked_folders(root, x):
    for s, r, run in each_run(x):
        save_image(root.parent / f"store/{s}{r}/func/sub-{s}_ses-{r}_desc-preproc_bold.nii", run)
        new(root / f"sub-{s}/ses-{r}").symlink_to(root.parent / f"store/{s}{r}")
    return atlas(root)


LAYOUTS = [
    *(xcp_d, conn, spm, netcorr, netcorr_by_region, afni_proc, adhd_200, hcp, linked_folders),
    *(cells_of_runs, cells_of_subjects, structures, cells_in_hdf5, matlab_3d, numpy_3d, named_axes),
]


def load(layout, folder, x, **options):
    root = folder / "study"
    return load_study(root, **{"tr": 2} | (layout(root, x) or {}) | options)


def assert_series(cohort, x, atol=1e-5):
    x = np.asarray(x, dtype=float)
    found = np.array(list(cohort.series.values()))
    np.testing.assert_allclose(found, x - x.mean(axis=2, keepdims=True), atol=atol)


@pytest.mark.parametrize("layout", LAYOUTS)
@settings(max_examples=3)
@given(seed=st.integers(0, 1000), n_volumes=st.integers(40, 90))
def test_a_study_does_not_depend_on_its_layout(layout, tmp_path_factory, seed, n_volumes):
    x = study(seed, n_volumes)
    assert_series(load(layout, tmp_path_factory.mktemp("x"), x, **RAW), x)


def test_conn_gives_names_positions_and_sessions(tmp_path):
    x = study()
    cohort = load(conn, tmp_path, x, session=2, regions="?", exclude_regions="a*", **RAW)
    assert_series(cohort, x[:, 1:, :, 1:])
    assert cohort.coordinates.loc["b"].tolist() == [3, 4, 5]
    assert load(conn, tmp_path, x, split_sessions=True).subjects[1] == "Subject001/2"


def test_phenotypes_and_motion_come_with_adhd_200_and_the_hcp(tmp_path):
    cohort = load(adhd_200, tmp_path / "a", study())
    assert cohort.groups == {"1000001": "1", "1000002": "0", "1000003": "1"}
    assert cohort.participants.IQ.isna().all()
    np.testing.assert_allclose(cohort.motion.mean_fd, [0.01, 0.02, 0.03])
    cohort = load(hcp, tmp_path / "b", study(), exclude_subjects=100302)
    assert cohort.participants.Gender.to_dict() == {"100301": "M", "100303": "F"}
    np.testing.assert_allclose(cohort.motion.mean_fd, 50 * np.radians([0.01, 0.03]))


def test_afni_s_censored_volumes_stay_censored(tmp_path):
    x, root = study(), tmp_path / "study"
    x[0, 1, 5] = 0
    options = afni_proc(root, x)
    np.savetxt(root / "s1.results/censor_s1_combined_2.1D", np.arange(96) != 53, "%d")
    cohort = load_study(root, **options)
    assert (cohort.tr, cohort.subjects, cohort.regressed) == (2, ["s1", "s2", "s3"], ())
    assert [np.flatnonzero(~keep).tolist() for keep in cohort.keep["s1"]] == [[], [5]]
    assert root / "s1.results/errts.s1.tproject+tlrc.BRIK" in cohort.files


@pytest.mark.parametrize("mode", ["deleted", "interpolated", "images"])
def test_no_lag_crosses_a_volume_that_xcp_d_censored(tmp_path, mode):
    x, flags, root = study(0, 150)[:, :1], np.arange(150) % 5 == 4, tmp_path / "xcp_d"
    x[1, 0, :, 3] = np.nan
    for s, _, run in each_run(x):
        stem = f"sub-{s}/func/sub-{s}_task-rest"
        kept = run if mode == "interpolated" else run[~flags]
        save_tsv(root / f"{stem}_space-T_seg-X_stat-mean_timeseries.tsv", kept)
        save_image(root / f"{stem}_space-T_res-2_desc-denoised_bold.nii", kept)
        (root / f"{stem}_space-T_res-2_desc-denoised_bold.json").write_text('{"RepetitionTime": 2}')
        save_tsv(root / f"{stem}_outliers.tsv", flags * 1, ["framewise_displacement"])
        motion = confounds_table(np.random.default_rng(s), 150)[MOTION]
        save_tsv(root / f"{stem}_motion.tsv", motion, MOTION)
    with pytest.warns(InputWarning, match="left out for every subject: '[d4]'"):
        cohort = load_study(root, detrend=False, **(atlas(root) if mode == "images" else {}))
    assert (cohort.tr, cohort.usable_volumes(1).tolist()) == (2, [90] * 3)
    kept = x[0, 0, ~flags, :3]
    np.testing.assert_allclose(cohort.series["sub-1"][0][~flags], kept - kept.mean(0), atol=1e-5)
    assert cohort.motion.mean_fd.notna().all()


@pytest.mark.parametrize("blank", ["0", "n/a", "", "image"])
def test_blanked_volumes_are_censored(tmp_path, blank):
    run, path = study()[0, 0] + 100, tmp_path / "study" / "run.csv"
    run[[7, 8]] = np.nan
    if blank == "image":
        save_image(path := path.with_suffix(".nii"), np.nan_to_num(run))
    else:
        pd.DataFrame(run, columns=NAMES).to_csv(new(path), index=False, na_rep=blank)
    with pytest.warns(InputWarning, match="blank.* censored"):
        cohort = load_study(path, tr=2, **RAW, **(atlas(path.parent) if blank == "image" else {}))
    assert np.flatnonzero(~cohort.keep["run"][0]).tolist() == [7, 8]
    assert np.abs(cohort.series["run"][0]).max(axis=None) < 10


def test_unclear_axes_are_asked_for(tmp_path):
    x = study(0, 200)[:, 0]
    savemat(tmp_path / "all.mat", {"ts": x})  # subjects first, against MATLAB's custom
    with pytest.raises(InputError, match=r"\(3, 200, 4\).*`array_axes`"):
        load_study(tmp_path, tr=2)
    assert_series(load_study(tmp_path, tr=2, array_axes="subject,time,region", **RAW), x[:, None])
    assert_series(load_study(tmp_path, tr=2, array_axes="run,time,region", **RAW), x[None])


def test_a_matlab_string_beside_the_series_does_no_harm(tmp_path):
    def element(kind, content):
        return np.array([kind, len(content)], "<u4").tobytes() + content + bytes(-len(content) % 8)

    def flags(matlab_class):
        return element(6, np.array([matlab_class, 0], "<u4").tobytes())

    size, handle = np.array([6, 1], "<i4").tobytes(), np.ones(6, "<u4").tobytes()
    inner = element(14, flags(13) + element(5, size) + element(1, b"") + element(6, handle))
    savemat(tmp_path / "run.mat", {"ts": study()[0, 0]})
    with (tmp_path / "run.mat").open("ab") as file:
        for name, kind in (b"note", b"string"), (b"ages", b"table"):
            names = element(1, name) + element(1, b"MCOS") + element(1, kind)
            file.write(element(14, flags(17) + names + inner))
    assert_series(load_study(tmp_path, tr=2, **RAW), study()[:1, :1])


@pytest.mark.parametrize("link", [{"DatasetLinks": {"raw": "../elsewhere"}}, "rawdata", "sources"])
def test_raw_data_give_groups_and_events_on_the_clock_of_the_series(tmp_path, link):
    root, raw = tmp_path / "prepared", tmp_path / ("rawdata" if link == "rawdata" else "elsewhere")
    about = {"rawdata": {}, "sources": {"SourceDatasets": [{"URL": raw.as_uri()}]}}
    new(root / "dataset_description.json").write_text(json.dumps(about.get(str(link), link)))
    new(raw / "participants.tsv").write_text("participant_id\tgroup\nsub-1\tx\nsub-01\ty\n")
    for label, onset in ("1", 10), ("01", 20):
        stem = f"sub-{label}/func/sub-{label}_task-tap"
        save_tsv(root / f"{stem}_timeseries.tsv", study(onset)[0, 0])
        (root / f"{stem}_timeseries.json").write_text('{"RepetitionTime": 2, "StartTime": 0.9}')
        save_tsv(raw / f"{stem}_events.tsv", [[onset, 0]], ["onset", "duration"])
    cohort = load_study(root)
    assert cohort.groups == {"sub-1": "x", "sub-01": "y"}
    assert {s: own[0].onset[0] for s, own in cohort.events.items()} == {
        "sub-1": 9.1,
        "sub-01": 19.1,
    }


def test_real_files_equal_scipy_s_reading(mirror):
    def read(path):
        return loadmat(path, simplify_cells=True)

    cohort = load_study(mirror / "attention", tr=3.22, regions="V1,V5,SPC", **RAW)
    series = [read(mirror / f"attention/VOI_{name}_1.mat")["Y"] for name in cohort.regions]
    assert_series(cohort, [[np.transpose(series)]], 1e-9)
    cohort = load_study(mirror / "hcp_nback", tr=0.72, **RAW)
    runs = [list(read(path)["data"]) for path in sorted(mirror.glob("hcp_nback/tfMRI*"))]
    assert_series(cohort, np.transpose(runs, (1, 0, 3, 2)), 1e-9)
    cohort = load_study(mirror / "opto_raphe", tr=1, session=2, **RAW)
    stored = read(mirror / "opto_raphe/session2/WT9_main_preprocessed.mat")["timeseries2"]
    assert_series(cohort.select("WT9"), [list(stored)], 1e-9)
    assert len(cohort) == 13
    cohort = load_study(mirror / "tbi_rest/*/*001_*", tr=2, regions="Schae*1000*", **RAW)
    stored = read(mirror / "tbi_rest/TBI_sch1000/ROI_Subject001_Condition000.mat")["data"]
    assert [len(runs) for runs in cohort.series.values()] == [2, 3]
    expected = np.column_stack(stored[167:1167]).reshape(1, 3, 144, 1000)
    assert_series(cohort.select("TBI_sch1000/Subject001"), expected, 1e-6)
