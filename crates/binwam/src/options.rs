//! The command line.

use std::ffi::OsString;
use std::path::PathBuf;

use binwam_builtins::host::SwiLibrary;
use binwam_machine::Settings;
use clap::{Arg, ArgAction, ArgMatches, Command, ValueHint, value_parser};
use clap_complete::Shell;

pub struct Options {
    pub files: Vec<String>,
    pub goals: Vec<String>,
    pub toplevel: String,
    /// What the program finds in the flag `argv`.
    pub arguments: Vec<String>,
    pub quiet: bool,
    /// Whether to look for mistakes in the files, in place of running them.
    pub check: bool,
    pub sandbox: bool,
    pub optimise: bool,
    /// Each alias of `-p`, with one of its folders.
    pub search_paths: Vec<[String; 2]>,
    pub swi_library: Option<SwiLibrary>,
    /// What to print in place of running anything.
    pub document: Option<Vec<u8>>,
    pub timeline: Option<PathBuf>,
    /// The broker's URL and the queue's name, if the program is to serve jobs.
    pub worker: Option<[String; 2]>,
    pub settings: Settings,
}

fn command() -> Command {
    let switch = |name: &'static str| Arg::new(name).long(name).action(ArgAction::SetTrue);
    let size = |name: &'static str| Arg::new(name).long(name).value_name("SIZE").value_parser(size);
    let goal = |name: &'static str, letter| {
        Arg::new(name).short(letter).value_name("GOAL").allow_hyphen_values(true)
    };
    Command::new("binwam")
        .version(env!("CARGO_PKG_VERSION"))
        .about(env!("CARGO_PKG_DESCRIPTION"))
        .override_usage("binwam [OPTION...] [FILE...] [-- ARG...]")
        .args_override_self(true)
        .args([
            Arg::new("files")
                .value_name("FILE")
                .value_hint(ValueHint::FilePath)
                .action(ArgAction::Append)
                .help("Prolog files to load"),
            Arg::new("arguments")
                .value_name("ARG")
                .action(ArgAction::Append)
                .last(true)
                .help("Arguments for the program, in the flag argv"),
            goal("goals", 'g')
                .action(ArgAction::Append)
                .help("Run GOAL after loading; may be repeated"),
            goal("toplevel", 't').help("Run GOAL in place of the interactive toplevel"),
            Arg::new("first")
                .short('f')
                .value_name("FILE")
                .value_hint(ValueHint::FilePath)
                .help("Load FILE before all others, unless it is `none`"),
            Arg::new("scripts")
                .short('s')
                .visible_short_alias('l')
                .value_name("FILE")
                .value_hint(ValueHint::FilePath)
                .action(ArgAction::Append)
                .help("Load FILE first, whatever its name ends in; may be repeated"),
            Arg::new("paths")
                .short('p')
                .value_name("ALIAS=DIR")
                .value_parser(search_path)
                .action(ArgAction::Append)
                .help("Look for ALIAS(Name) in DIR, or in each of DIR:DIR; may be repeated"),
            Arg::new("swi-library")
                .long("swi-library")
                .value_name("DIR")
                .value_hint(ValueHint::DirPath)
                .value_parser(value_parser!(OsString))
                .help("Take the libraries that binwam lacks from SWI-Prolog's library folder"),
            switch("optimise").short('O').help("Set the flag optimise"),
            switch("quiet").short('q').help("Print no banner or informational messages"),
            switch("check")
                .conflicts_with_all(["goals", "toplevel", "worker"])
                .requires("files")
                .help("Report load errors and undefined predicates, without starting the program"),
            switch("iso").help("Follow the ISO standard strictly"),
            switch("sandbox").help("Deny access to files, processes, environment and network"),
            size("stack-limit").help("Memory that one engine may hold [default: 1g]"),
            size("memory-limit")
                .help("Memory for everything [default: half of what the process can have]"),
            size("minor-threshold").help("New data after which a minor collection starts"),
            Arg::new("native")
                .long("native")
                .value_name("WHEN")
                .value_parser(["auto", "off", "always"])
                .help("When predicates are compiled to machine code [default: auto]"),
            Arg::new("timeline")
                .long("timeline")
                .value_name("FILE")
                .value_parser(value_parser!(PathBuf))
                .help("Write a trace of collections and compilation that Perfetto opens"),
            Arg::new("worker")
                .long("worker")
                .value_name("URL")
                .requires("queue")
                .help("After loading, serve jobs from the NATS broker at URL"),
            Arg::new("queue")
                .long("queue")
                .value_name("NAME")
                .requires("worker")
                .help("The queue that --worker serves"),
            Arg::new("gc-stress")
                .long("gc-stress")
                .value_name("N")
                .value_parser(value_parser!(usize))
                .help("Collect and verify the heap at every Nth safepoint"),
            Arg::new("completions")
                .long("completions")
                .value_name("SHELL")
                .value_parser(value_parser!(Shell))
                .help("Print a script that makes SHELL complete this command line"),
            switch("man-page").help("Print the manual page"),
        ])
        .after_help(
            "A SIZE is a number of bytes, with k, m or g for powers of 1024.\n\n\
             Exit status: 0; 1 if a goal fails, loading reported errors or --check found a mistake;\n\
             2 after an uncaught exception or a wrong option; N for halt(N).",
        )
}

fn size(text: &str) -> Result<usize, String> {
    let digits = text.trim_end_matches(char::is_alphabetic);
    let shift = match text[digits.len()..].to_ascii_lowercase().as_str() {
        "" | "b" => 0,
        "k" | "kb" => 10,
        "m" | "mb" => 20,
        "g" | "gb" => 30,
        unit => return Err(format!("the unit must be k, m or g, not {unit}")),
    };
    let bytes = digits.parse::<usize>().ok().and_then(|count| count.checked_mul(1 << shift));
    bytes.filter(|&bytes| bytes > 0).ok_or_else(|| "expected a size such as 512m".into())
}

fn search_path(text: &str) -> Result<Vec<[String; 2]>, &'static str> {
    let parts = text.split_once('=').filter(|(alias, _)| !alias.is_empty());
    let (alias, folders) = parts.ok_or("expected an alias and a folder, such as library=lib")?;
    let pair = |folder: PathBuf| [alias.into(), folder.to_string_lossy().into()];
    Ok(std::env::split_paths(folders).map(pair).collect())
}

/// The folder that the option names, or else the environment. An empty name is none.
fn swi_library(matches: &ArgMatches) -> Result<Option<SwiLibrary>, clap::Error> {
    const VARIABLE: &str = "BINWAM_SWI_LIBRARY";
    let (source, folder) = match matches.get_one::<OsString>("swi-library") {
        Some(folder) => ("--swi-library", PathBuf::from(folder)),
        None => (VARIABLE, std::env::var_os(VARIABLE).unwrap_or_default().into()),
    };
    if folder.as_os_str().is_empty() {
        return Ok(None);
    }
    SwiLibrary::at(&folder).map(Some).map_err(|error| {
        let message = format!("{source} names {}, which is no folder: {error}", folder.display());
        command().error(clap::error::ErrorKind::InvalidValue, message)
    })
}

fn settings(matches: &ArgMatches) -> Settings {
    let number = |name| matches.get_one::<usize>(name).copied();
    let mut settings = Settings::default();
    settings.arithmetic.iso = matches.get_flag("iso");
    settings.stack_limit = number("stack-limit").unwrap_or(settings.stack_limit);
    settings.memory_limit = number("memory-limit").unwrap_or_else(crate::memory::default_limit);
    settings.adapts_minor_threshold = number("minor-threshold").is_none();
    settings.minor_threshold = number("minor-threshold").unwrap_or(settings.minor_threshold);
    match matches.get_one::<String>("native").map(String::as_str) {
        Some("off") => settings.native_threshold = None,
        Some("always") => settings.native_threshold = Some(0),
        _ => {}
    }
    settings.stress = number("gc-stress").unwrap_or(settings.stress);
    settings
}

/// The completion script or the manual page, if one was asked for.
fn document(matches: &ArgMatches) -> std::io::Result<Option<Vec<u8>>> {
    let mut text = Vec::new();
    if let Some(&shell) = matches.get_one::<Shell>("completions") {
        clap_complete::generate(shell, &mut command(), "binwam", &mut text);
    } else if matches.get_flag("man-page") {
        let description = "Loads each FILE, runs each -g goal, and then starts the toplevel, which \
            reads queries from standard input. There, help. gives an overview, help(Name). \
            documents a predicate, and halt. leaves.";
        clap_mangen::Man::new(command().long_about(description)).render(&mut text)?;
    } else {
        return Ok(None);
    }
    Ok(Some(text))
}

impl Options {
    pub fn parse(command_line: &[OsString]) -> Result<Options, clap::Error> {
        let matches = command().try_get_matches_from(command_line)?;
        let texts = |name| -> Vec<String> {
            matches.get_many::<String>(name).into_iter().flatten().cloned().collect()
        };
        // After the first file, a word that is not a Prolog file's name starts the arguments, so
        // that a script with a `#!` line can be given some.
        let mut files = texts("files");
        let is_source = |name: &&String| name.ends_with(".pl") || name.ends_with(".prolog");
        let count = files.len().min(1 + files.iter().skip(1).take_while(is_source).count());
        let check = matches.get_flag("check");
        let count = if check { files.len() } else { count };
        let first = texts("first").into_iter().filter(|name| name != "none").collect();
        let arguments = [files.split_off(count), texts("arguments")].concat();
        let search_paths = matches.get_many::<Vec<[String; 2]>>("paths").into_iter().flatten();
        Ok(Options {
            files: [first, texts("scripts"), files].concat(),
            goals: texts("goals"),
            toplevel: texts("toplevel").pop().unwrap_or_else(|| "prolog".into()),
            arguments,
            quiet: matches.get_flag("quiet"),
            check,
            sandbox: matches.get_flag("sandbox"),
            optimise: matches.get_flag("optimise"),
            search_paths: search_paths.flatten().cloned().collect(),
            swi_library: swi_library(&matches)?,
            document: document(&matches)?,
            timeline: matches.get_one("timeline").cloned(),
            worker: [texts("worker"), texts("queue")].concat().try_into().ok(),
            settings: settings(&matches),
        })
    }
}
