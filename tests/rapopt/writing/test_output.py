import os
import stat

import pytest

from rap_problems import InputError
from rapopt._writing import check_output_path, write_atomically

posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX permissions and links")


@pytest.mark.parametrize(
    ("name", "said"),
    [
        ("out.txt", "must end in .json or .csv"),
        ("missing/out.csv", "there is no folder"),
        ("folder.csv", "this is a folder"),
        ("nul\0.csv", "cannot be written"),
        ("x" * 300 + ".csv", "cannot be written"),
    ],
    ids=range(5),
)
def test_a_bad_path_is_refused(tmp_path, name, said):
    (tmp_path / "folder.csv").mkdir()
    with pytest.raises(InputError, match=said):
        check_output_path(tmp_path / name, (".json", ".csv"))


@posix
def test_a_folder_that_cannot_be_written_is_refused(tmp_path):
    tmp_path.chmod(0o500)
    if os.access(tmp_path, os.W_OK):
        pytest.skip("this user may write anywhere")
    with pytest.raises(InputError, match="Permission denied"):
        check_output_path(tmp_path / "out.csv", [".csv"])


def test_checking_leaves_nothing_behind(tmp_path):
    check_output_path(tmp_path / "OUT.CSV", [".csv"])
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("fault", "raised"),
    [(OSError(28, "No space left"), InputError), (KeyboardInterrupt(), KeyboardInterrupt)],
)
def test_a_failure_keeps_the_old_file_and_leaves_no_other(tmp_path, monkeypatch, fault, raised):
    def fail(descriptor):
        raise fault

    path = tmp_path / "out.csv"
    path.write_bytes(b"old")
    monkeypatch.setattr(os, "fsync", fail)
    with pytest.raises(raised):
        write_atomically(path, b"new")
    assert [each.read_bytes() for each in tmp_path.iterdir()] == [b"old"]


@posix
def test_permissions_and_links_are_kept(tmp_path):
    plain, new, link = tmp_path / "plain", tmp_path / "new", tmp_path / "link"
    plain.touch()
    write_atomically(new, b"1")
    assert new.stat().st_mode == plain.stat().st_mode
    new.chmod(0o640)
    link.symlink_to(new)
    write_atomically(link, b"2")
    assert (new.read_bytes(), stat.S_IMODE(new.stat().st_mode)) == (b"2", 0o640)
    assert link.is_symlink()
