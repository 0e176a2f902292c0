//! Runs every `.pl` file under the repository's `tests/` and `docs/examples/` with the `binwam` program.
//! `tests/README.md` describes the files.

mod header;
mod process;

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use header::Header;
use libtest_mimic::{Arguments, Failed, Trial};

/// Folders of this name hold files for tests to load, not tests.
const SUPPORT: &str = "support";

fn main() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    let trial = |path: PathBuf| {
        let name = path.strip_prefix(&root).unwrap_or(&path);
        let name = name.strip_prefix("tests").unwrap_or(name).with_extension("");
        Trial::test(name.to_string_lossy(), move || check(&path))
    };
    let paths = ["tests", "docs/examples"].into_iter().flat_map(|folder| files(&root.join(folder)));
    libtest_mimic::run(&Arguments::from_args(), paths.map(trial).collect()).exit()
}

fn files(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).expect("the tests can be listed");
    let mut paths: Vec<PathBuf> = entries.map(|entry| entry.expect("an entry").path()).collect();
    paths.sort();
    let tests = |path: PathBuf| match path.extension() {
        _ if path.is_dir() && !path.ends_with(SUPPORT) => files(&path),
        Some(extension) if extension == "pl" => vec![path],
        _ => Vec::new(),
    };
    paths.into_iter().flat_map(tests).collect()
}

/// The options from the environment, and whether they ask for stress.
fn extra_options(header: &Header) -> (Vec<String>, bool) {
    let given = env::var("BINWAM_TEST_OPTIONS").unwrap_or_default();
    let stress = |option: &str| option.strip_prefix("--gc-stress=")?.parse::<usize>().ok();
    let eased = |option: &str| match stress(option) {
        Some(period @ 1..) => format!("--gc-stress={}", period.max(header.stress)),
        _ => option.to_owned(),
    };
    let stressed = given.split_whitespace().any(|option| stress(option) > Some(0));
    (given.split_whitespace().map(eased).collect(), stressed)
}

fn check(path: &Path) -> Result<(), Failed> {
    let header = Header::parse(&String::from_utf8_lossy(&fs::read(path)?))?;
    let (extra, stressed) = extra_options(&header);
    let mut command = Command::new(env!("CARGO_BIN_EXE_binwam"));
    command.current_dir(path.parent().ok_or("a test is in a folder")?).arg("-q").args(extra);
    if header.input.is_empty() {
        command.args(["-g", if header.is_plunit { "run_tests" } else { "main" }, "-t", "halt"]);
    }
    let run = process::run(command.arg(path).args(&header.options), &header.input)?;

    let mut faults = Vec::new();
    if run.status != Some(header.exit) {
        faults.push(format!("exit status {:?}, not {}", run.status, header.exit));
    }
    if (!header.is_plunit || !header.prints.is_empty())
        && !run.output.lines().map(str::trim_end).eq(header.prints.iter().map(String::as_str))
    {
        faults.push(format!("the output should be:\n{}", header.prints.join("\n")));
    }
    let missing = header.errors.iter().filter(|&text| !run.errors.contains(text));
    faults.extend(missing.map(|text| format!("standard error lacks: {text}")));
    let is_inflated = stressed || env::var_os("BINWAM_TEST_SANITIZED").is_some();
    if let Some(limit) =
        header.peak_megabytes.filter(|&limit| !is_inflated && run.peak_megabytes > limit)
    {
        faults.push(format!("peak memory {} MB, over {limit} MB", run.peak_megabytes));
    }
    if faults.is_empty() {
        return Ok(());
    }
    Err(format!("{}\n--- output\n{}--- errors\n{}", faults.join("\n"), run.output, run.errors)
        .into())
}
