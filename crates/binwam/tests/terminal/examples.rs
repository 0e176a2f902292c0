//! Runs the examples in README.md and docs/. `tests/README.md` says how to write them.

use std::fs::{self, File};
use std::os::unix::fs::symlink;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::{Duration, Instant};

use crate::markdown::{Block, agrees, blocks, dialogue, query};
use crate::{BINWAM, PATIENCE, scratch};

/// Pages whose examples other tests run: doctests, and those that have a broker.
const RUN_ELSEWHERE: [&str; 2] = ["embedding.md", "remote.md"];

type Verdict = Result<(), String>;

fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

/// A reader of one page, in a folder of their own.
struct Reader {
    folder: PathBuf,
    /// The clauses of the page so far.
    programs: Vec<String>,
}

impl Reader {
    fn new(page: &str) -> Reader {
        let folder = scratch(page);
        for shared in ["docs", "bench", "tools"] {
            symlink(root().join(shared), folder.join(shared)).unwrap();
        }
        Reader { folder, programs: Vec::new() }
    }

    /// Whether a command succeeded, and all that it wrote.
    fn run(&self, command: &mut Command, input: &str) -> (bool, String) {
        let [typed, written] = [".input", ".output"].map(|name| self.folder.join(name));
        fs::write(&typed, input).unwrap();
        let output = File::create(&written).unwrap();
        let programs = Path::new(BINWAM).parent().unwrap().display();
        command.env("PATH", format!("{programs}:{}", std::env::var("PATH").unwrap_or_default()));
        command.current_dir(&self.folder).stdin(File::open(typed).unwrap());
        let mut child = command.stdout(output.try_clone().unwrap()).stderr(output).spawn().unwrap();
        let start = Instant::now();
        while child.try_wait().unwrap().is_none() && start.elapsed() < PATIENCE {
            std::thread::sleep(Duration::from_millis(2));
        }
        let _ = child.kill();
        let succeeded = child.wait().unwrap().success();
        let text = String::from_utf8_lossy(&fs::read(written).unwrap()).into_owned();
        (succeeded, text.replace(&format!("{}/", self.folder.display()), ""))
    }

    fn shell(&self, script: &str) -> (bool, String) {
        self.run(Command::new("/bin/sh").args(["-c", script]), "")
    }

    fn follow(&mut self, block: &Block) -> Verdict {
        let text = block.lines.join("\n") + "\n";
        match (block.language, block.mark.split_once('=')) {
            _ if block.is_excused => Ok(()),
            (_, Some(("file", name))) => {
                fs::write(self.folder.join(name), text).map_err(|error| error.to_string())
            }
            ("prolog", Some(("from", name))) => self.prolog(block, Some(&format!("docs/{name}"))),
            ("prolog", None) => self.prolog(block, None),
            ("sh", None) => match self.shell(&format!("set -e\n{text}")) {
                (true, _) => Ok(()),
                (false, output) => Err(format!("a command failed:\n{output}")),
            },
            ("console", None) => {
                let (commands, shown): (Vec<&str>, Vec<&str>) =
                    block.lines.iter().partition(|line| line.starts_with("$ "));
                let script: Vec<&str> = commands.iter().map(|line| &line[2..]).collect();
                compare(&shown.join("\n"), &self.shell(&script.join("\n")).1)
            }
            _ => Err("this block is not run, and no `<!-- not run: REASON -->` precedes it".into()),
        }
    }

    /// Clauses, or an excerpt of a file, and then a transcript.
    fn prolog(&mut self, block: &Block, source: Option<&str>) -> Verdict {
        let first_query = block.lines.iter().position(|line| query(line).is_some());
        let (clauses, transcript) = block.lines.split_at(first_query.unwrap_or(block.lines.len()));
        let clauses = clauses.join("\n") + "\n";
        if let Some(source) = source {
            check_excerpt(&clauses, &self.folder.join(source))?;
        } else if !clauses.trim().is_empty() {
            let name = format!("example{}.pl", self.programs.len() + 1);
            fs::write(self.folder.join(&name), clauses).unwrap();
            self.programs.push(name);
        }
        let mut command = Command::new(BINWAM);
        command.args(source.map_or(self.programs.clone(), |source| vec![source.into()]));
        let (input, shown) = dialogue(transcript);
        compare(&shown, &self.run(&mut command, &input).1)
    }
}

fn compare(shown: &str, actual: &str) -> Verdict {
    if agrees(shown, actual) { Ok(()) } else { Err(format!("the output is:\n{actual}")) }
}

/// Each paragraph must be in the file, but for layout and lines of comment.
fn check_excerpt(excerpt: &str, file: &Path) -> Verdict {
    let bare = |text: &str| -> String {
        let code = text.lines().filter(|line| !line.trim_start().starts_with('%'));
        code.flat_map(str::split_whitespace).collect()
    };
    let whole = bare(&fs::read_to_string(file).map_err(|error| error.to_string())?);
    match excerpt.split("\n\n").find(|paragraph| !whole.contains(&bare(paragraph))) {
        Some(stray) => Err(format!("this is not in the file:\n{stray}")),
        None => Ok(()),
    }
}

fn faults(name: &str, page: &str) -> Vec<String> {
    let (mut reader, blocks) = (Reader::new(name), blocks(page));
    let check = |(position, block): (usize, &Block)| {
        let is_used = |file: &str| {
            let stem = file.split('.').next().unwrap_or(file);
            blocks[position + 1..]
                .iter()
                .any(|later| !later.is_excused && later.lines.concat().contains(stem))
        };
        let verdict = match block.mark.strip_prefix("file=") {
            Some(file) if !is_used(file) => Err("no later example uses this file".into()),
            _ => reader.follow(block),
        };
        verdict.err().map(|fault| format!("{name}:{}: {fault}", block.line))
    };
    blocks.iter().enumerate().filter_map(check).collect()
}

#[test]
fn every_example_in_the_manual_runs() {
    let pages = fs::read_dir(root().join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let mut found = Vec::new();
    for path in pages.chain([root().join("README.md")]) {
        let name = path.file_name().unwrap().to_str().unwrap();
        if name.ends_with(".md") && !RUN_ELSEWHERE.contains(&name) {
            found.extend(faults(name, &fs::read_to_string(&path).unwrap()));
        }
    }
    assert!(found.is_empty(), "{}", found.join("\n"));
}

#[test]
fn a_wrong_or_unmarked_example_is_noticed() {
    for page in [
        "```prolog\n?- X is 1 + 1.\nX = 3.\n```",
        "```prolog\np(Singleton).\n```",
        "```prolog from=examples/race.pl\nnot_there.\n```",
        "```prolog file=unused.pl\np.\n```",
        "```sh\nbinwam -g fail\ntrue\n```",
        "```console\n$ binwam -g 'print(a)' -t halt\nb\n```",
        "```\ntext\n```",
        "<!-- not run: -->\n```\ntext\n```",
    ] {
        assert_eq!(faults("page", page).len(), 1, "{page}");
    }
}

#[test]
fn the_predicate_reference_is_up_to_date() {
    let reader = Reader::new("reference");
    let (is_fresh, changes) =
        reader.shell("binwam tools/reference.pl fresh.md && diff docs/predicates.md fresh.md");
    assert!(is_fresh, "{changes}\nRun `cargo run -q -- tools/reference.pl docs/predicates.md`.");
}

#[test]
fn completions_the_man_page_and_the_manual_have_every_option() {
    let reader = Reader::new("options");
    let help = reader.shell("binwam --help").1;
    let options = help.split_whitespace().filter_map(|word| word.strip_prefix("--"));
    let options: Vec<&str> = options.filter(|name| !name.is_empty()).collect();
    assert!(options.contains(&"stack-limit"));
    for script in [
        "binwam --completions bash",
        "binwam --completions zsh",
        "binwam --completions fish",
        "binwam --man-page",
        "cat docs/command-line.md",
    ] {
        let text = reader.shell(script).1.replace("\\-", "-");
        options.iter().for_each(|option| assert!(text.contains(option), "{script}: {option}"));
    }
}
