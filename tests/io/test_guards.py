"""Limits, pickles, entities and files that unpack to too much."""

import bz2
import gzip
import lzma
import pickle
import zipfile

import numpy as np
import pytest
import scipy.io

from bop.io import guards
from bop.io.read import ReadError, read_graph
from bop.support import limits


@pytest.fixture
def zipped(saved):
    def pack(members):
        def write(stream):
            with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
                for name, data in members.items():
                    archive.writestr(name, data)

        return saved(write)

    return pack


def test_packed_files_are_unpacked(zipped, edges):
    for pack in (gzip.compress, bz2.compress, lzma.compress, lambda data: zipped({"g/edges.csv": data})):
        assert edges(read_graph(pack(b"a,b\n"))) == "a-b:1"
    with pytest.raises(ReadError, match=r"holds 'a\.csv', 'b\.csv'"):
        read_graph(zipped({"a.csv": b"a,b", "b.csv": b"a,b"}))
    with pytest.raises(ReadError, match="gzip file is damaged or cut short"):
        read_graph(gzip.compress(b"a,b\n" * 100)[:-9])


def test_size_counts_after_unpacking(monkeypatch, saved, zipped):
    monkeypatch.setattr(guards, "MAX_BYTES", 2**20)
    zeros = np.zeros((400, 400))
    for data in (
        zeros.tobytes(),
        gzip.compress(zeros.tobytes()),
        lzma.compress(zeros.tobytes()),
        zipped({"xl/worksheets/sheet1.xml": zeros.tobytes()}),
        saved(lambda stream: np.savez_compressed(stream, zeros)),
        saved(lambda stream: scipy.io.savemat(stream, {"A": zeros}, do_compression=True)),
    ):
        with pytest.raises(ReadError, match="limit of 1 MB"):
            read_graph(data)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("*Vertices 99999999999\n*Edges\n1 2\n", "nodes; the limit is 200,000"),
        ("%%MatrixMarket matrix coordinate real general\n999999999 999999999 1\n1 2 1\n", "nodes; the limit"),
        ("%%MatrixMarket matrix coordinate real general\n9 9 99999999999\n1 2 1\n", "edges; the limit"),
        ("graph [" + "node [ ]" * 200_001, "nodes; the limit"),
        ("1 2\n" * (guards.MAX_ROWS + 1), "limit is 2,000,000 edges"),
        ("a," * 30_000, "columns; the limit"),
        ("a," * 10_000 + "\na,b" * 10_000, "cells; the limit"),
        ("graph [" + " a [" * 60, "nested deeper"),
        ("[" * 100_000, "nested deeper"),
        ("<graphml>" + "<a>" * 60, "nested deeper"),
        ('<!DOCTYPE graphml [<!ENTITY a "aa">]><graphml>&a;</graphml>', "entities"),
    ],
    ids=lambda value: value[:20],
)
def test_limit(text, message):
    with pytest.raises(ReadError, match=message):
        read_graph(text.encode())


def test_nodes_of_an_edge_list_are_counted(monkeypatch):
    monkeypatch.setattr(limits, "MAX_NODES", 2)
    with pytest.raises(ReadError, match="3 nodes; the limit is 2"):
        read_graph(b"a,b\nb,c\n")


def test_workbook_entities_are_refused(zipped):
    with pytest.raises(ReadError, match="entities"):
        read_graph(zipped({"xl/workbook.xml": b'<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>'}))


def test_pickles_are_never_loaded(saved, tmp_path):
    class Trap:
        def __reduce__(self):
            return (tmp_path / "loaded").touch, ()

    for data in (pickle.dumps(Trap()), saved(lambda stream: np.savez(stream, A=np.array([Trap()])))):
        with pytest.raises(ReadError, match="pickle"):
            read_graph(data)
    assert not (tmp_path / "loaded").exists()


def test_arrays_that_lie_are_refused(saved):
    npy = saved(lambda stream: np.save(stream, np.eye(2))).replace(b"(2, 2), }      ", b"(9999, 9999), }")
    with pytest.raises(ReadError, match="larger than the data"):
        read_graph(npy)
    parts = {"format": b"csr", "shape": [2, 2], "data": [1.0], "indices": [10**9], "indptr": [0, 1, 1]}
    with pytest.raises(ReadError, match="damaged"):
        read_graph(saved(lambda stream: np.savez(stream, **parts)))


def test_matlab_array_of_unknown_type_is_refused(saved):
    data = bytearray(saved(lambda stream: scipy.io.savemat(stream, {"A": np.eye(2)})))
    data[-40] = 99  # The type in the tag before the four doubles
    with pytest.raises(ReadError, match="unknown type"):
        read_graph(bytes(data))


def test_matlab_hdf5_is_refused_with_advice():
    with pytest.raises(ReadError, match="-v7"):
        read_graph(b"MATLAB 7.3 MAT-file".ljust(124) + b"\x00\x02IM")


def test_missing_file_and_folder(tmp_path):
    for path in (tmp_path / "absent.csv", tmp_path):
        with pytest.raises(ReadError, match="Cannot read"):
            read_graph(path)
