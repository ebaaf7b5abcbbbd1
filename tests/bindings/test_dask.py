import os
import signal

import farris
import farris.dask
import pytest
from binding_support import command_tree, write_loci
from distributed import Client, LocalCluster, WorkerPlugin


@pytest.fixture(scope="module")
def client():
    # Even with no dashboard the scheduler serves HTTP, which must stay on loopback too.
    with (
        LocalCluster(
            n_workers=2,
            threads_per_worker=1,
            host="127.0.0.1",
            dashboard_address=None,
            scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
        ) as cluster,
        Client(cluster) as client,
    ):
        yield client


def checkpoint(engine, path):
    engine.save(path)
    return path.read_bytes()


@pytest.mark.parametrize("shards", [None, 1, 23])
def test_the_same_state_as_one_process(client, folder, expected, shards, tmp_path):
    alone = farris.Engine()
    alone.add_files(folder)
    spread = farris.dask.read_files(folder, shards=shards)
    assert spread.estimate().newick == expected
    assert checkpoint(spread, tmp_path / "spread") == checkpoint(alone, tmp_path / "alone")


def test_names_are_read_as_one_process_reads_them(client, loci, tmp_path, monkeypatch):
    """No shard could tell from its own one or two files that these headers hold descriptions."""
    described = [
        {f"{name} [query=L{index}]": row for name, row in locus.items()}
        for index, locus in enumerate(loci[:12])
    ]
    write_loci(tmp_path / "loci", described)
    (tmp_path / "loci/notes.txt").write_text("not an alignment\n")
    monkeypatch.chdir(tmp_path)
    with pytest.warns(farris.FarrisNote, match="first word"):
        engine = farris.dask.read_files("loci", client=client, shards=16, method="metal")
    assert engine.taxon_names == list("abcdef")
    assert engine.estimate().newick == command_tree("loci", "--method=metal")


def test_a_bad_file_is_named_or_skipped(client, loci, tmp_path):
    write_loci(tmp_path, loci[:10])
    (tmp_path / "bad.fa").write_text(">a\nACGT\n>a\nACGT\n")
    with pytest.raises(farris.BadInputError) as caught:
        farris.dask.read_files(tmp_path)
    assert (caught.value.file, caught.value.line) == (str(tmp_path / "bad.fa"), 3)
    with pytest.warns(farris.FarrisWarning, match=r"bad\.fa"):
        assert farris.dask.read_files(tmp_path, skip_bad=True).loci == 10


def test_an_empty_path_is_not_the_current_folder(client, folder, monkeypatch):
    monkeypatch.chdir(folder)
    with pytest.raises(farris.FileError):
        farris.dask.read_files("")


def test_a_killed_worker_loses_nothing_and_counts_nothing_twice(client, folder, expected, tmp_path):
    class KillOnce(WorkerPlugin):
        """Kills the first worker to start on a shard while it holds the results of three."""

        finished = 0

        def transition(self, key, start, finish, **_):
            if not str(key).startswith("_read"):
                return
            with open(tmp_path / "log", "a") as log:
                print(finish, key, file=log)
            self.finished += (start, finish) == ("executing", "memory")
            if finish == "executing" and self.finished >= 3:
                try:
                    (tmp_path / "killed").touch(exist_ok=False)
                except FileExistsError:
                    return
                os.kill(os.getpid(), signal.SIGKILL)

    client.register_plugin(KillOnce(), name="kill")
    engine = farris.dask.read_files(folder, shards=24)
    client.unregister_worker_plugin("kill")
    assert (tmp_path / "killed").exists()
    assert (tmp_path / "log").read_text().count("executing") > 24
    assert engine.loci == 200
    assert engine.estimate().newick == expected
