"""Regions get their names, positions and networks from an atlas or a table."""

from functools import cache

import nibabel as nib
import numpy as np
import pandas as pd
import pytest
from nilearn.maskers import NiftiMapsMasker

from gcbook import InputError, load_study
from gcbook.io.images.atlases import atlas_regions
from gcbook.io.images.meshes import fsaverage5
from tests.studies import mni_brain, red_noise, save_bold, save_gifti, save_tables

pytestmark = pytest.mark.filterwarnings("ignore::gcbook.InputWarning")

MASK, AFFINE = mni_brain(12.0)
RAW = {"confounds": [], "detrend": False}


def table(folder, columns):
    """A run under a header, or with so many unnamed columns."""
    is_named = not isinstance(columns, int)
    run = red_noise(np.random.default_rng(0), 160, len(columns) if is_named else columns)
    pd.DataFrame(run).to_csv(folder / "sub-1.csv", index=False, header=is_named and list(columns))
    return folder / "sub-1.csv"


def test_a_named_atlas_names_and_places_a_table_s_columns(tmp_path, monkeypatch):
    read_once = cache(atlas_regions)
    for module in "axes", "regions":
        monkeypatch.setattr(
            f"gcbook.study.{module}.atlas_regions", lambda name, *_: read_once(name).copy()
        )
    cohort = load_study(table(tmp_path, 116), tr=2, atlas="aal116")
    assert cohort.regions[::115] == ["Precentral_L", "Vermis_10"]
    np.testing.assert_allclose(cohort.coordinates.loc["Precentral_L"], [-39, -6, 51], atol=1.5)
    assert "AAL-116 atlas [@tzourio2002]" in " ".join(cohort.methods)
    (names := tmp_path / "names.tsv").write_text("name\tnetwork\nvermis_10\ta\nPrecentral_R\tA\n")
    grouped = load_study(tmp_path, tr=2, atlas="aal116", region_names=names)
    assert grouped.regions == cohort.regions
    assert list(grouped.networks.index[grouped.networks == "a"]) == ["Precentral_R", "Vermis_10"]
    names.unlink()
    with pytest.raises(InputError, match="116 regions, .* 90 labels of AAL-90.*'AAL-116'"):
        load_study(tmp_path, tr=2, atlas="AAL-90")
    with pytest.raises(InputError, match="No atlas is called 'yeo'"):
        load_study(tmp_path, tr=2, atlas="yeo")
    assert load_study(table(tmp_path, 94), tr=2, atlas="AAL2-94").regions[-1] == "Temporal_Inf_R"


@pytest.mark.parametrize("header", [2, [0, 1], [3, 7], [7, 3], ["RIGHT", "left"], [101, 102]])
def test_a_label_image_gives_positions_whatever_the_header(tmp_path, header):
    labels = np.zeros(MASK.shape, np.int16)
    labels[5, 8, 6], labels[10, 8, 6:8] = 3, 7
    nib.Nifti1Image(labels, AFFINE).to_filename(tmp_path / "atlas.nii")
    (tmp_path / "names.txt").write_text("3 left\n7 right\n")
    files = {"atlas": tmp_path / "atlas.nii", "region_names": tmp_path / "names.txt"}
    found = load_study(table(tmp_path, header), tr=2, **files).coordinates.rename(str.lower)
    assert found.index[0] == ("right" if header in ([7, 3], ["RIGHT", "left"]) else "left")
    assert found.loc[["left", "right"]].to_numpy().tolist() == [[-30, -30, 0], [30, -30, 6]]


@pytest.mark.parametrize(
    "text",
    [
        "name x y z network\nA -1 2 3 7\nB 4 5 6.5 n/a\nC 0 0 0 7\n",
        "x;y;z;Name;net name\n-1;2;3;A;7\n4;5;6,5;B;\n0;0;0;C;7\n",
        "ROI Label,ROI Name,R,A,S,Network\n2,B,4,5,6.5,\n1,A,-1,2,3,7\n3,C,0,0,0,7\n",
    ],
)
@pytest.mark.parametrize("header", [3, [0, 1, 2], "CAB"])
def test_a_table_of_names_carries_positions_and_networks(tmp_path, text, header):
    (tmp_path / "names.csv").write_text(text)
    cohort = load_study(table(tmp_path, header), tr=2, region_names=tmp_path / "names.csv")
    assert cohort.regions == list("CAB" if header == "CAB" else "ABC")
    chosen = cohort.select(regions={"B": "b", "A": "a"})
    assert chosen.coordinates.to_numpy().tolist() == [[4, 5, 6.5], [-1, 2, 3]]
    assert chosen.networks.to_dict() == {"b": "other", "a": "7"}


def test_regions_that_have_no_effect_are_warned_of(tmp_path):
    save_tables(tmp_path, ["sub-1.csv"])
    cohort = load_study(tmp_path, tr=2, atlas="AAL2", spheres={"p": (0, 0, 0), "q": (9, 9, 9)})
    assert (cohort.coordinates, cohort.networks) == (None, None)
    assert "AAL2 has none of the regions' names" in " ".join(cohort.notes)
    assert "`spheres` is not used" in " ".join(cohort.notes)
    assert "AAL" not in " ".join(cohort.methods)


def test_a_surface_atlas_places_tables_and_surface_data(tmp_path):
    for side in "LR":
        save_gifti(tmp_path / f"atlas.{side}.label.gii", np.arange(10242)[None] == 5)
        save_gifti(
            tmp_path / f"a.{side}.func.gii", red_noise(np.random.default_rng(ord(side)), 12, 10242)
        )
    for data in table(tmp_path, 2), tmp_path / "*.func.gii":
        cohort = load_study(data, tr=2, atlas=tmp_path / "atlas.L.label.gii")
        np.testing.assert_allclose(cohort.coordinates, fsaverage5().points[[5, 10247]])


def test_cifti_atlases_come_in_halves_or_with_deep_nuclei(tmp_path):
    model = nib.cifti2.BrainModelAxis
    halves = {s: model.from_surface([0, 1], 2, f"cortex_{s}") for s in ("left", "right")}
    deep = model.from_mask(np.ones((1, 1, 1)), "thalamus_left", AFFINE)

    def save(name, names, places):
        axis = nib.cifti2.LabelAxis(
            ["x"], {n: (own, (0, 0, 0, 1)) for n, own in enumerate(names, 1)}
        )
        nib.Cifti2Image(np.arange(1.0, len(names) + 1)[None], (axis, places)).to_filename(
            tmp_path / name
        )
        return tmp_path / name

    save("x.R.dlabel.nii", "cd", halves["right"])
    run, axes = red_noise(np.random.default_rng(0), 30, 4), halves["left"] + halves["right"]
    image = nib.Cifti2Image(run, (nib.cifti2.SeriesAxis(0, 2, 30), axes))
    image.to_filename(tmp_path / "a.dtseries.nii")
    cohort = load_study(tmp_path, atlas=save("x.L.dlabel.nii", "ab", halves["left"]), **RAW)
    np.testing.assert_allclose(cohort.series["a"][0][list("abcd")], run - run.mean(0), atol=1e-6)
    whole = save("y.dlabel.nii", "abcde", axes + deep)
    assert load_study(table(tmp_path, 5), tr=2, atlas=whole).regions == list("abcde")


@pytest.fixture
def bold(tmp_path):
    series = red_noise(np.random.default_rng(0), 20, MASK.sum())
    save_bold(tmp_path / "a.nii", series, MASK, AFFINE, 2)
    return tmp_path / "a.nii"


def test_overlapping_maps_are_fitted_as_nilearn_fits_them(tmp_path, bold):
    centres = np.array([[-30, 6, 12], [-6, 6, 12], [30, -54, 24]])
    places = nib.affines.apply_affine(AFFINE, np.moveaxis(np.indices(MASK.shape), 0, -1))
    maps = np.exp(-((places[..., None, :] - centres) ** 2).sum(-1) / 600) * MASK[..., None]
    nib.Nifti1Image(maps, AFFINE).to_filename(tmp_path / "maps.nii")
    expected = NiftiMapsMasker(tmp_path / "maps.nii", standardize=None).fit_transform(bold)
    cohort = load_study(bold, atlas=tmp_path / "maps.nii", regions=[3, 1], **RAW)
    assert "probabilistic maps" in " ".join(cohort.methods)
    expected = (expected - expected.mean(0))[:, [2, 0]]
    np.testing.assert_allclose(cohort.series["a"][0], expected, atol=1e-5)
    np.testing.assert_allclose(cohort.coordinates, centres[[2, 0]], atol=6)


def test_spheres_may_stand_in_a_table(tmp_path, bold):
    (path := tmp_path / "spheres.csv").write_text("name,x,y,z\nfront,0,40,0\nback,0,-60,20\n")
    listed = load_study(bold, spheres=path, radius=15, **RAW)
    given = load_study(bold, spheres={"front": (0, 40, 0), "back": (0, -60, 20)}, radius=15, **RAW)
    pd.testing.assert_frame_equal(listed.series["a"][0], given.series["a"][0])
    assert path in listed.files


def test_glasser_s_parcels_lie_where_their_names_say(mirror):
    folder = mirror / "glasser_rest"
    cohort = load_study(folder / "*100206*", tr=0.72, atlas=next(folder.glob("*.dlabel.nii")))
    places = cohort.coordinates
    assert ((places.x < 0) == places.index.str.startswith("L_")).all()
    assert places.y["L_V1_ROI"] < -70 < 50 < places.y["R_10pp_ROI"]
