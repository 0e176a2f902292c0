//! Seeded random programs must give the same answers, errors and output however they are run.
//! `BINWAM_SEEDS=FIRST,LAST` tries other seeds.

use std::process::Command;

const GENERATOR: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../tools/random_programs.pl");

const HAS_BACK_END: bool = cfg!(all(target_arch = "x86_64", target_os = "linux"));

/// Also checks that the tier which the options name is the one that ran.
fn transcript(goals: &str, options: &[&str]) -> String {
    let seeds = std::env::var("BINWAM_SEEDS").unwrap_or_else(|_| "1,25".to_owned());
    let goal = format!("run({seeds}, [{goals}]), statistics(native_units, Units), write(Units)");
    let run = Command::new(env!("CARGO_BIN_EXE_binwam"))
        .args(options)
        .args(["-q", "-g", &goal, "-t", "halt", GENERATOR])
        .output()
        .expect("binwam starts");
    assert!(run.status.success(), "{options:?}: {}", String::from_utf8_lossy(&run.stderr));
    let output = String::from_utf8(run.stdout).expect("the output is text");
    let (transcript, units) = output.rsplit_once('\n').expect("the programs write something");
    let units: usize = units.parse().expect("the count comes last");
    let is_native = HAS_BACK_END && options.contains(&"--native=always");
    assert_eq!(units > 0, is_native, "{options:?} compiled {units} units");
    transcript.to_owned()
}

fn assert_same(expected: &str, found: &str) {
    assert!(expected.lines().any(|line| line.contains("raised")), "the programs do too little");
    for (expected, found) in expected.lines().zip(found.lines()) {
        assert_eq!(expected, found, "the line starts with the seed and the query's number");
    }
    assert_eq!(expected.lines().count(), found.lines().count());
}

#[test]
fn compiled_clauses_agree_with_interpreted_ones() {
    let interpreted = transcript("interpreted", &["--native=off"]);
    assert_same(&interpreted, &transcript("static", &["--native=off"]));
    assert_same(&interpreted, &transcript("dynamic", &["--native=off"]));
}

#[test]
fn machine_code_agrees_with_the_emulator() {
    for goals in ["static", "static, engines, hooks"] {
        assert_same(
            &transcript(goals, &["--native=off"]),
            &transcript(goals, &["--native=always"]),
        );
    }
}

#[test]
fn collections_change_nothing() {
    let goals = "static, engines, hooks";
    let calm = transcript(goals, &["--native=off"]);
    assert_same(&calm, &transcript(goals, &["--native=off", "--gc-stress=97"]));
    assert_same(&calm, &transcript(goals, &["--native=always", "--gc-stress=89"]));
}

#[test]
fn assignments_cannot_see_a_collection() {
    let goals = "static, hooks, assignments";
    let calm = transcript(goals, &["--native=off"]);
    assert_same(&calm, &transcript(goals, &["--native=off", "--gc-stress=29"]));
    assert_same(&calm, &transcript(goals, &["--native=always"]));
}
