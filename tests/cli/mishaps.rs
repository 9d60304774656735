//! A full disk, an unwritable folder, a closed pipe and Ctrl-C leave no half-written file that looks whole.
#![cfg(unix)]

use std::path::Path;
use std::process::{Command, Output, Stdio};

use tempfile::tempdir;

use crate::common::{json_of, need, throng};
use crate::{ROOM, names_in, started_until};

#[track_caller]
fn assert_fails_with(output: Output, expected: &str) {
    let message = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.code() == Some(1) && message.contains(expected) && !message.contains("panic"), "{output:?}");
}

/// The program, on a disk that takes no file longer than 512 bytes.
fn on_a_full_disk(arguments: &str, out: &Path) -> Output {
    let script = format!("trap '' XFSZ; ulimit -f 1; exec \"$0\" {arguments} --out \"$1\"");
    let mut shell = Command::new("sh");
    shell.args(["-c", &script, env!("CARGO_BIN_EXE_throng")]).arg(out).current_dir(env!("CARGO_MANIFEST_DIR"));
    shell.output().unwrap()
}

#[test]
fn a_full_disk_leaves_no_part_of_a_file() {
    for (arguments, name) in [("run", ""), ("run --frames 1", ""), ("render", "a.png"), ("render --at 1", "a.gif")] {
        let folder = tempdir().unwrap();
        assert_fails_with(
            on_a_full_disk(&format!("{arguments} {ROOM}"), &folder.path().join(name)),
            "cannot be written",
        );
        assert_eq!(names_in(&folder), [""; 0], "{arguments}");
    }
}

/// ffmpeg writes a short film only as it ends.
#[test]
fn a_full_disk_leaves_no_part_of_a_film() {
    need("command -v ffmpeg", "ffmpeg");
    let folder = tempdir().unwrap();
    let output = on_a_full_disk(&format!("render --at 2 --size 320x240 {ROOM}"), &folder.path().join("a.mp4"));
    assert_fails_with(output, "ffmpeg");
    assert_eq!(names_in(&folder), [""; 0]);
}

#[test]
fn a_full_disk_leaves_no_part_of_an_export_an_import_or_a_sweep() {
    let (folder, arena) = (tempdir().unwrap(), "export gallery/arena.ron");
    let (floor, full) = (folder.path().join("floor.wkt"), folder.path().join("full"));
    json_of(throng().args(arena.split(' ')).arg("--out").arg(&floor));
    std::fs::create_dir(&full).unwrap();
    for (arguments, name) in [(arena, "a.wkt"), (&format!("import '{}'", floor.display()), "a.ron")] {
        assert_fails_with(on_a_full_disk(arguments, &full.join(name)), "cannot be written");
    }
    assert_fails_with(on_a_full_disk(&format!("sweep {ROOM} --vary model.stress=0:1:2"), &full), "cannot be written");
    assert_eq!([names_in(&full), names_in(full.join("runs"))], [["runs"], [".lock"]]);
}

#[test]
fn a_failed_write_keeps_the_earlier_results() {
    let folder = tempdir().unwrap();
    json_of(throng().args(["run", ROOM, "--frames", "1", "--out"]).arg(folder.path()));
    json_of(throng().args(["render", ROOM, "--out"]).arg(folder.path().join("a.png")));
    let contents = || names_in(&folder).iter().map(|name| std::fs::read(folder.path().join(name)).unwrap()).collect();
    let before: Vec<Vec<u8>> = contents();
    for (arguments, name) in [("run", ""), ("run --frames 1", ""), ("render", "a.png")] {
        let output = on_a_full_disk(&format!("{arguments} {ROOM} --set model.stress=1"), &folder.path().join(name));
        assert_fails_with(output, "cannot be written");
        assert!(contents() == before, "{arguments}");
    }
}

#[test]
fn a_folder_that_cannot_be_written_is_named() {
    let file = tempfile::NamedTempFile::new().unwrap();
    for arguments in [&["run", ROOM][..], &["render", ROOM], &["sweep", ROOM, "--vary", "model.stress=0:1:2"]] {
        let out = file.path().join("a.png");
        let output = throng().args(arguments).arg("--out").arg(&out).output().unwrap();
        assert_fails_with(output, &format!("{}: cannot be written", out.display()));
    }
}

#[test]
fn a_read_only_file_or_a_pipe_is_not_replaced() {
    let folder = tempdir().unwrap();
    let make = "echo mine > kept.png; chmod a-w kept.png; mkfifo pipe.png";
    assert!(Command::new("sh").args(["-ec", make]).current_dir(&folder).status().unwrap().success());
    for name in ["kept.png", "pipe.png"] {
        let output = throng().args(["render", ROOM, "--out"]).arg(folder.path().join(name)).output().unwrap();
        assert_fails_with(output, "read-only, or not a plain file");
    }
    assert_eq!(std::fs::read(folder.path().join("kept.png")).unwrap(), b"mine\n");
}

#[test]
fn a_closed_pipe_ends_quietly_after_the_results_are_stored() {
    let (folder, (reader, writer)) = (tempdir().unwrap(), std::io::pipe().unwrap());
    drop(reader);
    let output = throng().args(["run", ROOM, "--json", "--out"]).arg(folder.path()).stdout(writer).output().unwrap();
    assert_eq!((output.status.code(), &*output.stderr), (Some(1), &b""[..]));
    assert_eq!(names_in(&folder), ["people.csv", "scenario.ron", "summary.json", "timeseries.csv"]);
}

#[test]
fn ctrl_c_leaves_nothing_behind() {
    for (arguments, name) in [(["run", "--frames", "100"], ""), (["render", "--speed", "1"], "a.gif")] {
        let (folder, mut command) = (tempdir().unwrap(), throng());
        command.args(arguments).args(["scenarios/rooms/waiting_room.ron", "--set", "duration=90000", "--out"]);
        command.arg(folder.path().join(name)).stdout(Stdio::null());
        let mut child = started_until(&mut command, || !names_in(&folder).is_empty());
        Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap();
        assert_eq!((child.wait().unwrap().code(), names_in(&folder)), (Some(130), vec![]));
    }
}

#[test]
fn on_a_terminal_ctrl_c_ends_the_program_by_the_signal_so_that_a_shell_ends_its_loop() {
    need("/usr/bin/python3 -c 'import pty'", "python3");
    let script = "import os, pty, signal, subprocess, sys, time
_, terminal = pty.openpty()
child = subprocess.Popen(sys.argv[2:] + ['--out', sys.argv[1]], stderr=terminal)
while not os.listdir(sys.argv[1]) and child.poll() is None: time.sleep(0.01)
child.send_signal(signal.SIGINT)
print(child.wait(), os.listdir(sys.argv[1]))";
    let folder = tempdir().unwrap();
    let mut python = Command::new("/usr/bin/python3");
    python.args(["-c", script]).arg(folder.path()).arg(env!("CARGO_BIN_EXE_throng"));
    python.args(["run", "rooms/waiting_room.ron", "--set", "duration=90000", "--frames", "100"]);
    assert_eq!(String::from_utf8_lossy(&python.output().unwrap().stdout), "-2 []\n");
}

#[test]
fn a_run_that_is_terminated_leaves_no_draft_and_dies_of_the_signal() {
    use std::os::unix::process::ExitStatusExt;
    let folder = tempdir().unwrap();
    let mut command = throng();
    command.args(["render", "gallery/hobby_terminal.ron", "--speed", "0.5", "--out"]).arg(folder.path().join("a.gif"));
    let mut child = started_until(&mut command, || !names_in(&folder).is_empty());
    assert!(Command::new("sh").args(["-c", &format!("kill -TERM {}", child.id())]).status().unwrap().success());
    assert_eq!((child.wait().unwrap().signal(), names_in(&folder)), (Some(15), Vec::new()));
}
