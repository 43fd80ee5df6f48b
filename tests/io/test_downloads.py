import hashlib
import threading
import zipfile
from functools import partial
from http.server import HTTPServer, SimpleHTTPRequestHandler

import pytest
import yaml
from click.testing import CliRunner

from gcbook import InputError, cli
from gcbook.io import downloads, manifests

CONTENT = b"1,2,3\n"
DIGEST = hashlib.sha256(CONTENT).hexdigest()
ABOUT = {
    "format_version": 1,
    "title": "Toy",
    "use": "default",
    "shape": "",
    "terms": "",
    "credit": "",
}


@pytest.fixture
def describe(tmp_path, monkeypatch):
    """Make `toy` the only data set, with an empty cache and no mirror."""
    monkeypatch.setenv("GCBOOK_CACHE", str(tmp_path / "cache"))
    monkeypatch.delenv("GCBOOK_DATA_MIRROR", raising=False)
    monkeypatch.setattr(manifests, "resource", lambda name: tmp_path)

    def write(source, name="a.csv", **more):
        files = {name: {"sha256": DIGEST, "source": source}}
        (tmp_path / "toy.yml").write_text(yaml.safe_dump({**ABOUT, "files": files, **more}))
        return manifests.manifest("toy")

    return write


@pytest.fixture
def server(tmp_path):
    """A loopback server of `served/`, which holds a.csv."""
    folder = tmp_path / "served"
    folder.mkdir()
    (folder / "a.csv").write_bytes(CONTENT)
    faults = []

    class Handler(SimpleHTTPRequestHandler):
        def do_GET(self):
            if not faults:
                super().do_GET()
            elif (fault := faults.pop(0)) == "cut":
                self.send_response(200)
                self.send_header("Content-Length", str(len(CONTENT)))
                self.end_headers()
                self.wfile.write(CONTENT[:2])
            elif fault != "hang up":
                self.send_error(fault)

    with HTTPServer(("127.0.0.1", 0), partial(Handler, directory=folder)) as http:
        http.faults = faults
        threading.Thread(target=http.serve_forever, args=(0.01,), daemon=True).start()
        http.url, http.file = f"http://127.0.0.1:{http.server_port}/a.csv", folder / "a.csv"
        yield http
        http.shutdown()


def cached_files(tmp_path):
    return [path.name for path in (tmp_path / "cache").rglob("*") if path.is_file()]


def test_a_download_is_cached_and_needs_no_network_afterwards(describe, server):
    toy = describe(server.url)
    assert downloads.fetch(toy)["a.csv"].read_bytes() == CONTENT
    server.file.unlink()
    assert downloads.fetch(toy)["a.csv"].read_bytes() == CONTENT


def test_a_corrupt_download_is_refused_and_leaves_nothing(describe, server, tmp_path):
    server.file.write_bytes(CONTENT[:3])
    with pytest.raises(InputError, match=f"a.csv is corrupt.*{DIGEST}.*gcbook data fetch toy"):
        downloads.fetch(describe(server.url))
    assert cached_files(tmp_path) == []


def test_unreachable_data_names_the_remedy(describe, server):
    server.file.unlink()
    with pytest.raises(InputError, match="Cannot download .*404.*GCBOOK_DATA_MIRROR"):
        downloads.fetch(describe(server.url))


def test_passing_errors_are_tried_again_but_not_for_ever(describe, server, monkeypatch):
    monkeypatch.setattr(downloads, "_PAUSES", (0, 0, 0))
    server.faults += [503] * 4 + [404, 429, "cut", "hang up"]
    for status in "503", "404":
        with pytest.raises(InputError, match=f"Cannot download .*{status}"):
            downloads.fetch(describe(server.url))
    assert downloads.fetch(describe(server.url))["a.csv"].read_bytes() == CONTENT
    assert server.faults == []


def test_the_mirror_comes_first_and_is_checked_too(describe, server, tmp_path, monkeypatch):
    server.file.unlink()
    monkeypatch.setenv("GCBOOK_DATA_MIRROR", str(tmp_path / "mirror"))
    copy = tmp_path / "mirror/toy/a.csv"
    copy.parent.mkdir(parents=True)
    copy.write_bytes(b"wrong")
    with pytest.raises(InputError, match="mirror.toy.a.csv is corrupt.*Replace that file"):
        downloads.fetch(describe(server.url))
    copy.write_bytes(CONTENT)
    assert downloads.fetch(describe(server.url))["a.csv"].read_bytes() == CONTENT


def test_verify_finds_a_corrupt_cache_and_fetch_mends_it(describe, server):
    def command(*words):
        return CliRunner().invoke(cli.main, ["data", *words])

    downloads.fetch(describe(server.url))["a.csv"].write_bytes(b"wrong")
    failed = command("verify")
    assert failed.exit_code == 1 and "corrupt" in failed.output and "fetch toy" in failed.output
    assert "incomplete" in command("list").output
    assert command("fetch").exit_code == command("verify").exit_code == 0
    assert "cached" in command("list").output


def test_files_come_out_of_a_checked_wheel(describe, tmp_path, monkeypatch):
    wheel = tmp_path / "toydata-1.0-py3-none-any.whl"
    with zipfile.ZipFile(wheel, "w") as archive:
        archive.writestr("toydata/a.csv", CONTENT)
        archive.writestr("toydata-1.0.dist-info/WHEEL", "Wheel-Version: 1.0\n")
        archive.writestr(
            "toydata-1.0.dist-info/METADATA", "Metadata-Version: 2.1\nName: toydata\nVersion: 1.0\n"
        )
    monkeypatch.setenv("PIP_NO_INDEX", "1")
    monkeypatch.setenv("PIP_FIND_LINKS", str(tmp_path))

    def fetch(requirement, digest):
        pin = {"requirement": requirement, "sha256": digest}
        return downloads.fetch(describe("toydata/a.csv", wheel=pin))

    digest = hashlib.sha256(wheel.read_bytes()).hexdigest()
    with pytest.raises(InputError, match="pip cannot download toydata==2.0"):
        fetch("toydata==2.0", digest)
    with pytest.raises(InputError, match="whl is corrupt"):
        fetch("toydata==1.0", DIGEST)
    assert fetch("toydata==1.0", digest)["a.csv"].read_bytes() == CONTENT


def test_a_manifest_cannot_write_outside_the_cache(describe):
    with pytest.raises(InputError, match="must stay inside"):
        describe("unused", name="../a.csv")


def test_the_papers_cohorts_say_how_to_obtain_them():
    with pytest.raises(InputError, match="cannot fetch beijing.*fcon_1000"):
        downloads.fetch(manifests.manifest("beijing"))


def test_the_default_build_needs_only_wheels():
    assert [dataset.name for dataset in downloads.needed(False) if not dataset.wheel] == []


def test_manifests_match_the_mirror(mirror):
    from_urls = [d for d in map(manifests.manifest, manifests.dataset_names()) if not d.wheel]
    files = [(d.name, name, file.sha256) for d in from_urls for name, file in d.files.items()]
    assert len(files) > 200
    for dataset, name, digest in files:
        assert hashlib.sha256((mirror / dataset / name).read_bytes()).hexdigest() == digest
