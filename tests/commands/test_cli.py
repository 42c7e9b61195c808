"""The `bop` command."""

import io
import json
import os
import signal
import subprocess
import sys

import pandas as pd
import pytest

import bop
from bop.catalogue.datasets import HOME
from bop.catalogue.examples import example_files
from bop.classifiers.registry import METHODS
from bop.cli import main
from bop.commands.reports import REPORTS
from bop.evaluation.batch import Batch

EVALUATE = [
    "evaluate",
    "karate",
    "polbooks",
    "--rates",
    "0.1",
    "0.5",
    "--runs",
    "2",
    "--methods",
    "BoP",
    "HF",
]


@pytest.fixture(autouse=True)
def examples(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, content in example_files().items():
        (tmp_path / name).write_bytes(content)


@pytest.fixture
def run(capsys):
    def run(*words):
        assert main(words) == 0
        out, notes = capsys.readouterr()
        exactly = {name: float for name in out.partition("\n")[0].split(",") if name.startswith("score")}
        return out and pd.read_csv(io.StringIO(out), dtype={"node": str}, converters=exactly), notes

    return run


def test_classify_gives_the_librarys_numbers(run):
    table, _ = run("classify", "coauthors-edges.csv", "--labels", "coauthors-labels.csv", "--theta", "0.5")
    graph = bop.read_graph("coauthors-edges.csv", "coauthors-labels.csv")
    expected = bop.classify(graph, theta=0.5).table(bop.betweenness(graph, 0.5))
    assert list(table.columns[:2]) == ["node", "class"]
    pd.testing.assert_frame_equal(table, expected, check_dtype=False, rtol=1e-14, atol=0)


def test_classify_says_what_it_tuned_and_how_it_did(run):
    graph = bop.load_dataset("football")
    result = bop.classify(graph, bop.reveal(graph, 0.3, 2), "RCT")
    table, notes = run("classify", "football", "--method", "rct", "--rate", "0.3", "--seed", "2")
    assert table["class"].tolist() == result.labels.tolist()
    assert f"α = {result.parameter:g}" in notes and f"{result.accuracy(graph.labels):.1%}" in notes


def test_criticality(run):
    table, _ = run("criticality", "karate", "--theta", "1")
    assert table["criticality"].tolist() == pytest.approx(
        bop.criticality(bop.load_dataset("karate"), 1).tolist()
    )


def test_bop_plus_on_a_table_and_on_features(run, tmp_path):
    (tmp_path / "wine.csv").write_bytes(example_files()["wine-table.csv"])
    table, _ = run("classify", str(tmp_path / "wine.csv"), "-k", "5", "--method", "BoP+", "--rate", "0.1")
    graph = bop.neighbour_graph(pd.read_csv(tmp_path / "wine.csv", index_col=0), 5)
    assert table["confidence"].tolist() == pytest.approx(
        bop.classify(graph, bop.reveal(graph, 0.1), "BoP+").confidence.tolist()
    )
    (tmp_path / "edges.csv").write_text("source,target\na,b\nc,d\ne,f\n")
    (tmp_path / "nodes.csv").write_text("node,grams,class\na,1,x\nb,2,\nc,9,y\nd,8,\ne,9,\nf,9,\n")
    words = (
        "classify",
        str(tmp_path / "edges.csv"),
        "--labels",
        str(tmp_path / "nodes.csv"),
        "--method",
        "bop-plus",
    )
    assert run(*words)[0]["class"].isna().sum() == 2
    for features in (["--features"], ["--features", "grams"]):
        assert run(*words, *features)[0]["class"].tolist() == list("xxyyyy")


def test_betweenness(run):
    table, notes = run("betweenness", "karate", "--theta", "100")
    assert list(table.columns) == ["node", "betweenness"] and notes == ""
    assert table["betweenness"].tolist() == pytest.approx(
        bop.betweenness(bop.load_dataset("karate"), 100).tolist(), rel=1e-14
    )


@pytest.mark.parametrize("command", ["classify", "betweenness"])
def test_estimates_are_called_estimates(run, command):
    assert "is an estimate" in run(command, "coauthors.graphml", "--estimate")[1]
    assert "estimate" not in run(command, "coauthors.graphml")[1]


def test_graphml_output_reads_back(run):
    table, _ = run("classify", "coauthors.graphml")
    run("classify", "coauthors.graphml", "-o", "out.graphml")
    assert bop.read_graph("out.graphml", class_attribute="class").labels.tolist() == table["class"].tolist()


def test_evaluate_and_report(run):
    table, _ = run(*EVALUATE)
    expected = bop.evaluate(bop.load_dataset("polbooks"), [0.1, 0.5], 2, methods=["BoP", "HF"])
    ours = table[table.pop("graph") == "polbooks"].reset_index(drop=True)
    pd.testing.assert_frame_equal(ours, expected)
    run(*EVALUATE, "-o", "out.csv")
    assert run("report", "out.csv", "--report", "borda")[0].groupby("rate")["points"].sum().tolist() == [6, 6]


def test_an_interrupted_evaluation_resumes(run, monkeypatch, tmp_path, capsys):
    whole, _ = run(*EVALUATE)
    computed, rows = [], Batch.rows

    def interrupted_once(batch, unit):
        computed.append(unit)
        if len(computed) == 4:
            raise KeyboardInterrupt
        return rows(batch, unit)

    monkeypatch.setattr(Batch, "rows", interrupted_once)
    assert main([*EVALUATE, "-o", "out.csv"]) == 130
    assert "Run the same command" in capsys.readouterr().err
    with (tmp_path / "out.csv.partial").open("a") as journal:
        journal.write('{"format": 1, "key": "cut sh')
    first = (tmp_path / "out.csv.partial").read_text().strip().splitlines()[0]
    assert json.loads(first)["release"] == bop.__version__
    assert "Resuming with 3 of 8" in run(*EVALUATE, "-o", "out.csv")[1]
    assert len(computed) == 8 + 1
    pd.testing.assert_frame_equal(pd.read_csv("out.csv"), whole)
    assert not (tmp_path / "out.csv.partial").exists()


@pytest.mark.parametrize("method", ["BoP", "BoP+", "HF"])
@pytest.mark.parametrize("release", [{}, {"release": "1.0.0"}, {"release": bop.__version__}])
def test_kept_runs_of_another_release_get_a_warning(run, tmp_path, method, release):
    key = Batch({"karate": bop.load_dataset("karate")}, [], 0, [method]).key("karate")
    rows = [[method, 0.1, 0, rotation, None, 0.125] for rotation in range(10)]
    entry = {"format": 1, "key": key, "rate": 0.1, "run": 0, "rows": rows}
    (tmp_path / "out.csv.partial").write_text(json.dumps(entry | release))
    said = run("evaluate", "karate", "--rates", "0.1", "--runs", "2", "--methods", method, "-o", "out.csv")[1]
    assert pd.read_csv("out.csv").query("run == 0")["accuracy"].eq(0.125).all()
    mixed = method != "HF" and release.get("release") != bop.__version__
    assert ("warning: Another release computed 1 kept run" in said) == mixed


def test_a_journal_of_format_1_resumes_its_own_command_alone(run, tmp_path):
    rows = [["HF", 0.1, 0, rotation, None, 0.125] for rotation in range(10)]
    entry = {"format": 1, "key": "b86b79a3bd3e717dba8d23776c73ab46", "rate": 0.1, "run": 0, "rows": rows}
    for seed, resumes in (("0", True), ("1", False)):
        (tmp_path / "out.csv.partial").write_text(json.dumps(entry))
        run(
            "evaluate",
            "karate",
            "--rates",
            "0.1",
            "--runs",
            "1",
            "--methods",
            "HF",
            "--seed",
            seed,
            "-o",
            "out.csv",
        )
        assert (pd.read_csv("out.csv")["accuracy"] == 0.125).all() == resumes


def test_a_killed_parallel_evaluation_resumes_to_the_same_table(run, tmp_path):
    words = [*EVALUATE, "--runs", "10", "--methods", "RCT"]
    command = [sys.executable, "-m", "bop", *words, "--jobs", "2", "-o", str(tmp_path / "out.csv")]
    with subprocess.Popen(command, cwd=HOME, stderr=subprocess.PIPE, text=True) as process:
        next(line for line in process.stderr if line.startswith("Finished 2 "))
        process.send_signal(signal.SIGTERM)
    assert "Resuming" in run(*words, "-o", "out.csv")[1]
    pd.testing.assert_frame_equal(pd.read_csv("out.csv"), run(*words)[0])


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("classify nothing.csv", "no file 'nothing.csv'"),
        ("classify coauthors-edges.csv", "--labels"),
        ("classify karate --theta 0", "θ must be"),
        ("classify karate --theta nan", "θ must be"),
        ("classify karate --method HF --theta 1", "has no parameter"),
        ("classify karate --method best", "no method 'best'"),
        ("classify karate --labels coauthors-labels.csv", "Ada"),
        ("classify karate --weight w", "is a data set"),
        ("classify ng1", "news_2cl_1.mat"),
        ("betweenness karate -o no/such/folder.csv", "Cannot write"),
        ("betweenness karate -o out.xlsx", "the output is CSV"),
        ("evaluate karate --rates 0", "rate"),
        ("evaluate karate --runs 0", "runs"),
        ("report coauthors-edges.csv", "lacks"),
    ],
)
def test_bad_input_ends_with_one_message(capsys, words, cause):
    assert main(words.split()) == 1
    out, notes = capsys.readouterr()
    assert out == "" and notes.count("bop: ") == 1 and cause in notes.splitlines()[-1]


def command(*words, **keywords):
    environment = os.environ | {"PYTHONPATH": str(HOME)} | keywords.pop("env", {})
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    return subprocess.Popen([sys.executable, *words], env=environment, **pipes, **keywords)


def test_version(capsys):
    with pytest.raises(SystemExit):
        main(["--version"])
    assert capsys.readouterr().out == f"bop {bop.__version__}\n"


@pytest.mark.parametrize("words", ["--help", "--version", "classify --help", "work list -h", "classify"])
def test_help_and_mistaken_words_load_no_slow_library(words):
    imported = command("-X", "importtime", "-m", "bop", *words.split()).communicate()[1]
    assert b"bop.commands.arguments" in imported and b"numpy" not in imported


def helped(capsys, *words):
    with pytest.raises(SystemExit):
        main([*words, "--help"])
    return capsys.readouterr().out


def test_help_names_every_method_and_report(capsys, monkeypatch):
    monkeypatch.setenv("COLUMNS", "300")
    assert set(METHODS) <= set(helped(capsys, "classify").replace(",", " ").replace(";", " ").split())
    assert ",".join(REPORTS) in helped(capsys, "evaluate")


def test_the_examples_in_the_help_run(capsys, run):
    shown = [line.split("  ")[1] for line in helped(capsys).partition("examples:\n")[2].splitlines()]
    assert len(run(*shown[2].split()[1:])[0]) == 34
    listed = run(*shown[1].split()[1:])[0].set_index("name")["source"]
    assert listed["karate"] == "bundled" and listed["ng1"].startswith("downloaded")


def test_the_betweenness_column_can_be_skipped(run, monkeypatch):
    words = "classify", "karate", "--rate", "0.2"
    whole = run(*words)[0]
    monkeypatch.setattr(bop, "betweenness", None)  # It must not be computed either.
    pd.testing.assert_frame_equal(run(*words, "--no-betweenness")[0], whole.drop(columns="betweenness"))


def test_standard_input_and_output_under_a_windows_console():
    console = {"PYTHONIOENCODING": "cp1252"}
    words = "classify", "-", "--labels", "coauthors-labels.csv", "-o", "-"
    out, notes = command("-m", "bop", *words, env=console).communicate(example_files()["coauthors-edges.csv"])
    assert "\nChloé,optics,given" in out.decode() and b"chose theta = " in notes
    assert b"theta, for BoP" in command("-m", "bop", "classify", "--help", env=console).communicate()[0]


def test_a_saved_table_keeps_its_accents_in_excel(run, tmp_path):
    run("betweenness", "coauthors-edges.csv", "-o", "out.csv")
    assert (tmp_path / "out.csv").read_bytes().startswith(b"\xef\xbb\xbfnode,")


@pytest.mark.parametrize(
    "words",
    [
        "betweenness coauthors-edges.csv -o ./coauthors-edges.csv",
        "classify coauthors-edges.csv --labels coauthors-labels.csv -o coauthors-labels.csv",
        "evaluate karate coauthors.graphml -o coauthors.graphml",
        "report coauthors-edges.csv -o coauthors-edges.csv",
    ],
)
def test_an_input_is_never_overwritten(words, tmp_path, capsys):
    assert main(words.split()) == 1 and "also an input" in capsys.readouterr().err
    assert all((tmp_path / name).read_bytes() == content for name, content in example_files().items())


def test_doubts_are_marked_and_said_once(run, tmp_path):
    (tmp_path / "labels.csv").write_text("node,class\n1,0\n2,-1\n34,1\n")
    notes = run("classify", "karate", "--labels", "labels.csv")[1]
    assert notes.count("warning: ") == 1 and "give --unknown-class=-1;" in notes
    assert "warning" not in run("classify", "karate", "--labels", "labels.csv", "--unknown-class=-1")[1]


@pytest.mark.skipif(sys.platform == "win32", reason="sends a POSIX signal")
@pytest.mark.parametrize("imports", [1, 2], ids=["start-up", "workers starting"])
def test_ctrl_c_leaves_no_traceback(imports):
    """The signal goes out once NumPy has begun to load, in the command or in a worker."""
    words = "-X", "importtime", "-m", "bop", "evaluate", "polbooks", "--jobs", "2"
    usual = {"preexec_fn": lambda: signal.signal(signal.SIGINT, signal.SIG_DFL), "start_new_session": True}
    with command(*words, **usual) as process:
        for _ in range(imports):
            next(line for line in process.stderr if line.rstrip().endswith(b" numpy.version"))
        os.killpg(process.pid, signal.SIGINT)
        said = process.stderr.read()
    assert process.returncode == 130 and b"Interrupted" in said and b"Traceback" not in said


@pytest.mark.parametrize("flags", [[], ["--features"]])
def test_check_speaks_of_features_only_if_they_were_asked_for(capsys, flags):
    assert main(["check", "wine", "--method", "HF", "--rate", "0.3", *flags]) == 0
    assert ("HF does not use features" in capsys.readouterr().err) == bool(flags)
