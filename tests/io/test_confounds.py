from pathlib import Path

import nilearn
import numpy as np
import pandas as pd
import pytest

from gcbook import InputError
from gcbook.io.runs import Run
from gcbook.io.tables.confounds import MOTION, read_confounds
from gcbook.prepare.motion import framewise_displacement
from tests.studies import confounds_table

TRUE = confounds_table(np.random.default_rng(0), 30)[MOTION]
X, Y, Z, PITCH, YAW, ROLL = TRUE.to_numpy().T
WRITTEN = {
    "spm": ("rp_run.txt", [X, Y, Z, PITCH, YAW, ROLL]),
    "fsl": ("run_mcf.par", [PITCH, YAW, ROLL, X, Y, Z]),
    "afni": ("dfile.r01.1D", [*np.degrees([ROLL, PITCH, YAW]), Z, X, Y]),
}


def displacement(path):
    table = read_confounds(path)
    return framewise_displacement(Run("1", (path,), "table", len(table), 2.0, confounds=table))


@pytest.mark.parametrize("program", WRITTEN)
def test_each_program_gives_the_same_motion(tmp_path, program):
    name, columns = WRITTEN[program]
    np.savetxt(tmp_path / name, np.transpose(columns))
    pd.testing.assert_frame_equal(read_confounds(tmp_path / name), TRUE)
    unmarked = (tmp_path / name).rename(tmp_path / "motion.txt")
    with pytest.raises(InputError, match="Set motion_format to spm, fsl, afni or hcp"):
        read_confounds(unmarked)
    pd.testing.assert_frame_equal(read_confounds(unmarked, program), TRUE)


def test_names_that_do_not_tell_the_units_need_the_format(tmp_path):
    path = tmp_path / "motion.csv"
    TRUE.set_axis(["x", "y", "z", "pitch", "roll", "yaw"], axis=1).to_csv(path, index=False)
    with pytest.raises(InputError, match="motion_format"):
        read_confounds(path)
    pd.testing.assert_frame_equal(read_confounds(path, "spm"), TRUE)


def test_early_fmriprep_names(tmp_path):
    old = TRUE.set_axis(["X", "Y", "Z", "RotX", "RotY", "RotZ"], axis=1).assign(WhiteMatter=1.5)
    old.to_csv(tmp_path / "confounds.tsv", sep="\t", index=False)
    assert list(read_confounds(tmp_path / "confounds.tsv")) == [*MOTION, "white_matter"]


def test_the_wrong_format_is_noticed(tmp_path):
    np.savetxt(tmp_path / "motion.txt", TRUE)
    with pytest.raises(InputError, match=r"turns by \d+°.*motion_format"):
        read_confounds(tmp_path / "motion.txt", "fsl")


def test_motion_needs_six_columns(tmp_path):
    np.savetxt(tmp_path / "rp_run.txt", TRUE.iloc[:, :5])
    with pytest.raises(InputError, match="5 unnamed columns, but a motion file has 6"):
        read_confounds(tmp_path / "rp_run.txt")


def test_displacement_is_the_one_fmriprep_wrote():
    folder = Path(nilearn.__file__).parent / "interfaces" / "fmriprep" / "data"
    path = folder / "test-v21_desc-confounds_timeseries.tsv"
    expected = pd.read_csv(path, sep="\t").framewise_displacement.fillna(0)
    np.testing.assert_allclose(displacement(path), expected, atol=1e-5)


def test_real_motion_files(mirror):
    (fmriprep,) = (mirror / "formats" / "fmriprep").glob("*.tsv")
    assert displacement(fmriprep)[1] == pytest.approx(0.18050125)
    afni = displacement(mirror / "formats" / "afni" / "dfile.r01.1D")
    assert afni[1] == pytest.approx(50 * np.radians(0.0295) + 0.0833)
    fsl = displacement(next((mirror / "formats" / "fsl").glob("*.par")))
    assert fsl[1] == pytest.approx(50 * 0.001354277 + 0.05332792)
