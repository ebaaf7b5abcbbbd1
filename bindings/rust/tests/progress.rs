use std::ops::ControlFlow;
use std::sync::{Arc, Mutex};
use std::{fs, panic, path::PathBuf};

use farris::{Engine, ErrorKind, Options};

const FILES: u64 = 300;

fn folder(name: &str) -> PathBuf {
    let folder = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join(name);
    fs::create_dir_all(&folder).unwrap();
    for index in 0..FILES {
        let locus = ">a\nACGTACGT\n>b\nACGTACGA\n>c\nACTTACGA\n";
        fs::write(folder.join(format!("{index}.fasta")), locus).unwrap();
    }
    folder
}

#[test]
fn reading_reports_how_many_files_are_done() {
    let seen = Arc::new(Mutex::new(Vec::new()));
    let record = Arc::clone(&seen);
    let options = Options::new().set("threads", 1);
    let options = options.progress(move |done, total| {
        record.lock().unwrap().push((done, total));
        ControlFlow::Continue(())
    });
    let engine = Engine::new(&Options::new()).unwrap();
    let report = engine.add_files_with([folder("progress")], &options);
    assert_eq!(report.unwrap().added, FILES);
    let seen = seen.lock().unwrap();
    assert!(seen.is_sorted());
    assert!(seen.iter().any(|&(done, all)| done > 0 && all == FILES));
}

#[test]
fn a_cancelled_call_changes_nothing() {
    let folder = folder("cancel");
    let late = Options::new().progress(|done, _| match done {
        0 => ControlFlow::Continue(()),
        _ => ControlFlow::Break(()),
    });
    let engine = Engine::new(&Options::new()).unwrap();
    let error = engine.add_files_with([&folder], &late).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Cancelled);
    assert_eq!(engine.summary().unwrap().loci, 0);

    engine.add_files([&folder]).unwrap();
    let at_once = Options::new().progress(|_, _| ControlFlow::Break(()));
    let error = engine.estimate_with(&at_once).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Cancelled);
}

#[test]
fn a_panic_in_the_closure_stops_the_call_and_reaches_the_caller() {
    let options = Options::new().progress(|_, _| panic!("enough"));
    let engine = Engine::new(&Options::new()).unwrap();
    let caught = panic::catch_unwind(|| engine.add_files_with([folder("panic")], &options));
    assert_eq!(caught.unwrap_err().downcast_ref(), Some(&"enough"));
    assert_eq!(engine.summary().unwrap().loci, 0);
}
