"""Each chapter whole, in a real kernel and with its figures: a copy, run on its guide's example.

These are the suite's slowest runs, so each is made once, and serves every test here.
"""

import re
from functools import cache

import nbformat
import nibabel as nib
import numpy as np
import pytest

from tests.release import snapshot

BY_PAPERMILL = "sampling"


@pytest.fixture(scope="module")
def example(tmp_path_factory):
    """A chapter's results. Plain papermill runs the sampling chapter, and `gcbook run` the rest."""

    @cache
    def results_of(chapter):
        return snapshot.run_study(
            chapter, tmp_path_factory.mktemp(chapter), chapter == BY_PAPERMILL
        )

    return results_of


@pytest.mark.parametrize("chapter", snapshot.STUDIES)
def test_a_copy_analyses_a_study_and_saves_every_promised_table_column_and_map(example, chapter):
    results = example(chapter)
    now, page = snapshot.saved(results), results.report.read_text(encoding="utf-8")
    assert results.tables["subject_files"].subject.min() == "sub-01"
    assert "Your data" in page and "Real stand-in data" not in page and "Try it" not in page
    for then in (each["saved"][chapter] for each in snapshot.RELEASES if chapter in each["saved"]):
        for name, columns in then["tables"].items():
            assert set(columns) <= set(now["tables"][name]), name
        assert set(then["maps"]) <= set(now["maps"])
        only_in_gcbook_run = {"notebook"} if chapter == BY_PAPERMILL else set()
        assert set(then["record"]) - only_in_gcbook_run <= set(now["record"])


def test_network_compares_groups_with_covariates(example):
    results = example("network")
    report = results.report.read_text()
    summary = report.partition('id="summary"')[2].partition("</section>")[0]
    assert "patient − control, adjusted for age, mean_fd" in summary
    assert not (results.tables["effects"].p_fwe < 0.05).any()
    assert "mean_fd" in set(results.tables["scan_differences"].measure)
    assert len(results.tables["quality"]) == 8
    assert "connectome.png" in results.figures and "<iframe" in report


def test_deconvolution_takes_one_fmriprep_tree_for_each_tr(example):
    results = example("deconvolution")
    assert results.tables["data_sets"]["Data"].tolist() == ["TR 1 s", "TR 2 s"]
    assert results.tables["data_sets"]["Global signal regressed"].all()
    assert "TR 2 s, 120 parcels" in set(results.tables["variance"]["Data"])
    assert set(results.tables["global_tests"]["data"]) == {"TR 1 s", "TR 2 s"}
    peaks = nib.load(results.maps["tr-2_gsr_mean_time_to_peak.nii.gz"]).get_fdata()
    assert 2 < np.median(peaks[peaks > 0]) < 10
    report = re.sub(r'(src|srcdoc)="[^"]*"', "", results.report.read_text())
    assert report.count("<iframe") == 2
    assert not any(word in report for word in ("HCP", "Connectome Project", "Babayan", "NetSim"))


def test_sampling_finds_the_response_and_imitates_slower_trs(example):
    results = example("sampling")
    assert sorted(results.tables["links"]["tr"].unique()) == [0.5, 1, 1.5, 2]
    np.testing.assert_allclose(results.tables["timing"]["time_to_peak"], 5, atol=1.5)
    assert set(results.tables["subjects"]["group"]) == {"patient", "control"}
    assert "Connectome" not in results.report.read_text()


def test_triple_network_finds_no_difference_between_like_groups(example):
    results = example("triple_network")
    links, report = results.tables["links"], results.report.read_text()
    assert set(links.source) == {"rFIC", "dACC", "VMPFC", "PCC", "rDLPFC", "rPPC"}
    assert list(links.group.unique()) == ["control", "patient"]
    assert list(results.tables["group_motion"].subjects) == [4, 4]
    assert set(results.tables["quality"].volumes) == {55}
    for name in ("differences", "adjusted_differences", "deconvolved_differences"):
        assert len(results.tables[name]) == 30
        assert not results.tables[name].differs.any()
    assert "Set n_boot" not in report  # 600 were drawn, as the correction over 30 links needs
    assert np.isfinite(links.partial_gc_threshold).all()
    assert "age, mean_fd" in report
    assert (results.report.parent / "figures" / "connectome.png").is_file()


def test_voxelwise_saves_maps_on_the_studys_grid(example):
    def read(name):
        return nib.load(results.maps[f"{name}.nii.gz"])

    results = example("voxelwise")
    assert results.tables["subjects"]["density"].tolist() == pytest.approx([0.005] * 2, rel=0.01)
    degree, inside = read("degree_incoming_binary"), read("parcels")
    bold = next(results.folder.with_name("derivatives").rglob("*bold.nii.gz"))
    assert np.allclose(degree.affine, nib.load(bold).affine)
    assert degree.get_fdata()[inside.get_fdata() > 0].mean() == pytest.approx(1)
    own = [read(f"sub-0{n}_degree_incoming").get_fdata() for n in (1, 2)]
    assert np.allclose(sum(own) / sum(own).sum(), degree.get_fdata() / degree.get_fdata().sum())
    regional = results.tables["regional_degree"]
    assert set(regional["group"]) == {"patient", "control"}
    assert "Precuneus_L" in set(regional["region"])
    report = results.report.read_text()
    assert "cannot usefully be divided into 512, 1024 parcels" in report
    assert not any(word in report for word in ("Leipzig", "stands in", "Known truth"))
    assert report.index("needs six of them") < report.index("Contents") < report.index("<iframe")


def test_an_edited_copy_of_voxelwise_reuses_its_subjects(example, run_chapter, monkeypatch):
    results = example("voxelwise")
    copy = nbformat.read(results.folder.with_name("mine.ipynb"), as_version=4)
    last = next(n for n, cell in enumerate(copy.cells) if '"subjects")' in cell.source)
    copy.cells = copy.cells[: last + 1]
    for cell in copy.cells:
        cell.source = cell.source.replace("The line is equality", "My caption")
        cell.source = cell.source.replace("bins=40", "bins=9").replace("Two checks", "My checks")
    for computes in "gcbook.voxels.steps.read_run", "gcbook.voxels.subject.deconvolve":
        monkeypatch.setattr(computes, None)
    file = results.folder.with_name("voxelwise.yml")
    again = run_chapter(copy, file, louvain_runs=5, betweenness_sources=50)
    assert again.tables["subjects"].equals(results.tables["subjects"])
    assert all(words in again.report.read_text() for words in ("My caption", "My checks"))
