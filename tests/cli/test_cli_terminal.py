"""`watch` on a terminal, in a tmux server of the test's own."""

import os
import re
import shlex
import subprocess
import tempfile
from pathlib import Path

import pytest
from cli_support import FARRIS, fill, run, tree, wait_for


class Terminal:
    def __init__(self, socket):
        self.socket = socket
        shell = "env LC_ALL=C.UTF-8 HISTFILE= NO_COLOR= PS1=ready: bash --norc --noediting"
        self.tmux("new-session", "-d", "-x", 100, "-y", 30, "-c", os.getcwd(), shell)
        self.shows("ready:")

    def tmux(self, *arguments):
        line = ["tmux", "-u", "-f", "/dev/null", "-S", self.socket, *map(str, arguments)]
        return subprocess.check_output(line, encoding="utf-8")

    def enter(self, line):
        self.tmux("send-keys", line.replace("farris", shlex.quote(FARRIS)), "Enter")

    def screen(self, *options):
        return self.tmux("capture-pane", "-p", "-J", *options)

    def shows(self, pattern):
        return wait_for(lambda: re.search(pattern, self.screen(), re.DOTALL)).string

    def modes(self):
        return self.tmux("display-message", "-p", "#{alternate_on} #{cursor_flag} #{wrap_flag}")


@pytest.fixture
def terminal():
    with tempfile.TemporaryDirectory() as folder:  # short enough for the path of a socket
        opened = Terminal(f"{folder}/socket")
        yield opened
        opened.tmux("kill-server")


def test_draws_in_place_and_leaves_the_terminal_as_it_was(terminal, files):
    fill("data", files[:3])
    modes = terminal.modes()
    terminal.enter("stty -g > before; farris watch data; echo status $?; stty -g > after")
    screen = terminal.shows(r"3 loci, 6 taxa.*Fox.*open")
    assert "loci/s" in screen
    assert re.search(r"┤ [01]\.\d\d", screen)
    assert "\x1b[" in terminal.screen("-e")

    fill("data", files[3:])
    Path("data/gnu.fasta").write_text(files[0].read_text().replace("Ant", "Gnu"))
    Path("data/bad.fasta").write_text(">Ant\nACGT\n>Bee\nAC\n")
    screen = terminal.shows(r"201 loci, 7 taxa.*1 bad file.*Gnu.*changed.*bad.fasta")
    assert screen.count("loci/s") == 1

    terminal.tmux("send-keys", "C-c")
    screen = terminal.shows("status 0")
    assert "stty -g > before" in screen
    assert tree("data", "--skip-bad") in screen
    assert terminal.modes() == modes
    wait_for(lambda: Path("after").exists() and Path("after").read_text())
    assert Path("after").read_text() == Path("before").read_text()


def test_more_taxa_than_rows_and_a_resize(terminal):
    run("simulate", "--taxa", 60, "--sites", 200, "--loci", 20, "-o", "data")
    terminal.enter("NO_COLOR=1 farris watch data")
    terminal.shows(r"^20 loci, 60 taxa.*\[\d+ taxa\].*open")
    assert "\x1b[" not in terminal.screen("-e")
    terminal.tmux("resize-window", "-x", 150, "-y", 140)
    screen = terminal.shows(r"^20 loci.*┤ root.*open")
    assert screen.count("─ ") == 60
    terminal.tmux("resize-window", "-x", 9, "-y", 3)
    terminal.shows(r"^20 loci, *\nwatching")
    terminal.tmux("resize-window", "-x", 60, "-y", 16)
    terminal.shows(r"^20 loci, 60 taxa.*\[\d+ taxa\].*open")


def test_suspending_and_a_plain_locale(terminal, files):
    fill("data", files[:30])
    modes = terminal.modes()
    terminal.enter("LC_ALL=C farris watch data")
    assert terminal.shows("30 loci.*-- Fox").isascii()
    terminal.tmux("send-keys", "C-z")
    terminal.shows("Stopped")
    assert terminal.modes() == modes
    terminal.enter("fg")
    terminal.shows("^30 loci.*-- Fox")
