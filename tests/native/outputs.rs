//! No command harms a file.

use std::fs::{self, Permissions};
use std::io::{Seek, SeekFrom, Write};
use std::os::unix::fs::{PermissionsExt, symlink};
use std::os::unix::process::ExitStatusExt;
use std::process::{Command, Stdio};

use crate::support::*;

const SSS: &str = "sss {} --origin 0,0,40 --orders 5,2 --out {}";

fn listing(scratch: &Scratch) -> Vec<String> {
    let entries = fs::read_dir(scratch.path("")).unwrap();
    let mut names: Vec<String> = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
    names.sort();
    names
}

#[test]
fn an_input_is_not_replaced_by_any_path_or_link() {
    let (scratch, content) = (Scratch::new(), fixture("small-ave.fif.gz"));
    let input = scratch.file("x-ave.fif", &content);
    fs::create_dir(scratch.path("inner")).unwrap();
    symlink(&input, scratch.path("soft-ave.fif")).unwrap();
    fs::hard_link(&input, scratch.path("hard-ave.fif")).unwrap();
    for name in ["x-ave.fif", "inner/../x-ave.fif", "soft-ave.fif", "hard-ave.fif"] {
        for command in [SSS, "export {} --out {}", "export {} --band 1,30 --out {}", "scan {} --method lcmv --map {}"] {
            assert_refused(command, &[&input, &scratch.path(name)], "is an input");
        }
    }
    assert_eq!(fs::read(&input).unwrap(), content);
}

#[test]
fn nor_is_a_part_of_one_or_a_file_that_goes_with_it() {
    let scratch = Scratch::new();
    let header = "Brain Vision Data Exchange Header File Version 1.0\n[Common Infos]\nDataFile=x.eeg\nDataFormat=BINARY\n\
        DataOrientation=MULTIPLEXED\nNumberOfChannels=1\nSamplingInterval=1000\n[Binary Infos]\nBinaryFormat=INT_16\n\
        [Channel Infos]\nCh1=Cz,,1,uV\n";
    let [header, samples] = [scratch.file("x.vhdr", header), scratch.file("x.eeg", [1; 40])];
    assert_refused("scan {} --method lcmv --map {}", &[&header, &samples], "is an input");

    let covariance = scratch.file("x-cov.fif", fixture("small-cov.fif.gz"));
    assert_refused("export small-ave.fif.gz --cov {} --out {}", &[&covariance, &covariance], "is an input");
    let scenario = scratch.file("axial.csv", r#"{"version": 1, "simulation": {"sensors": "magnes37"}}"#);
    assert_refused("run {} --map {}", &[&scenario, &scenario], "is an input");
    assert_refused("run {} --out {}", &[&scenario, &scratch.path("")], "is an input");
    assert_eq!(listing(&scratch), ["axial.csv", "x-cov.fif", "x.eeg", "x.vhdr"]);
    let volume = scratch.file("map.nii", "old");
    assert_refused("run {} --map {} --film {}", &[&scenario, &volume, &volume], "two outputs");
    assert_refused("run {} --map {} --film {}", &[&scenario, &volume, &scratch.path("absent/film.nii")], "folder");
    assert_eq!(std::fs::read(&volume).unwrap(), b"old");
}

#[test]
fn a_read_only_file_stays_and_a_replaced_one_keeps_its_permissions() {
    let scratch = Scratch::new();
    let output = scratch.file("old.csv", "old");
    fs::set_permissions(&output, Permissions::from_mode(0o444)).unwrap();
    assert_refused("export visual.edf --out {}", &[&output], "read-only");
    assert_eq!(fs::read(&output).unwrap(), b"old");

    fs::set_permissions(&output, Permissions::from_mode(0o640)).unwrap();
    run("export visual.edf --out {}", &[&output]);
    assert!(fs::read(&output).unwrap().starts_with(b"time_s"));
    assert_eq!(fs::metadata(&output).unwrap().permissions().mode() & 0o777, 0o640);
}

#[test]
fn the_file_is_written_when_nobody_reads_the_warnings() {
    let scratch = Scratch::new();
    let (input, output) = (scratch.file("x-ave.fif", fixture("small-ave.fif.gz")), scratch.path("y-ave.fif"));
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let status = command(SSS, &[&input, &output]).stdout(writer.try_clone().unwrap()).stderr(writer).status().unwrap();
    assert!(status.success());
    assert_eq!(json("info {}", &[&output])["channels"]["meg"], 102);
}

#[test]
fn an_interrupt_leaves_the_old_file_and_no_other() {
    let scratch = Scratch::new();
    // An EDF file that claims far more records, with a hole for them: writing it out takes many seconds.
    let (input, output) = (scratch.file("long.edf", fixture("visual.edf")), scratch.file("out.csv", "old"));
    let mut file = fs::File::options().write(true).open(&input).unwrap();
    file.seek(SeekFrom::Start(236)).and_then(|_| file.write_all(b"30000   ")).unwrap();
    file.set_len(1 << 28).unwrap();
    for (name, number) in [("-INT", 2), ("-TERM", 15)] {
        let mut child = command("export {} --out {}", &[&input, &output]).stderr(Stdio::null()).spawn().unwrap();
        while listing(&scratch).len() == 2 {
            assert!(child.try_wait().unwrap().is_none(), "it ended before it wrote");
            std::thread::sleep(std::time::Duration::from_millis(2));
        }
        Command::new("sh").args(["-c", &format!("kill {name} {}", child.id())]).status().unwrap();
        assert_eq!(child.wait().unwrap().signal(), Some(number));
        assert_eq!(listing(&scratch), ["long.edf", "out.csv"]);
        assert_eq!(fs::read(&output).unwrap(), b"old");
    }
}
