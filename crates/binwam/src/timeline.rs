//! Showing the `tracing` spans of collections, world stops and compilation.
//!
//! `BINWAM_LOG` selects spans, in the syntax of `tracing`'s target filters, and has each printed to
//! standard error as it ends. `--timeline` writes the selected ones, or all, as a Chrome trace.
//!
//! Invariant: another crate's events are shown only if the filter names it, since they may hold a
//! program's messages and credentials.

use std::fs::File;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use tracing_chrome::{ChromeLayerBuilder, FlushGuard};
use tracing_subscriber::filter::{LevelFilter, Targets};
use tracing_subscriber::fmt::format::FmtSpan;
use tracing_subscriber::prelude::*;

/// The first error in writing the timeline.
type Failure = Arc<OnceLock<io::Error>>;

/// The timeline's file. It keeps an error to itself, since the layer would panic at one.
struct Sink(File, Failure);

impl Write for Sink {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.1.get().is_none() {
            let _ = self.0.write_all(bytes).map_err(|error| self.1.set(error));
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

pub struct Recording(Option<(FlushGuard, PathBuf, Failure)>);

fn complaint(path: &Path, error: &io::Error) -> String {
    format!("cannot write {}: {error}", path.display())
}

impl Recording {
    /// Completes the timeline.
    pub fn finish(self) -> Result<(), String> {
        let Some((guard, path, failure)) = self.0 else { return Ok(()) };
        drop(guard);
        failure.get().map_or(Ok(()), |error| Err(complaint(&path, error)))
    }
}

/// Has a bare level stand for binwam's crates alone.
fn confined(filter: &Targets) -> Targets {
    let own = filter.default_level().map(|level| ("binwam", level));
    Targets::new().with_targets(own).with_targets(filter)
}

pub fn start(timeline: Option<&Path>) -> Result<Recording, String> {
    let log = std::env::var("BINWAM_LOG").ok().filter(|filter| !filter.is_empty());
    if log.is_none() && timeline.is_none() {
        return Ok(Recording(None));
    }
    let filter: Targets = match &log {
        Some(filter) => filter.parse().map_err(|error| format!("BINWAM_LOG={filter}: {error}"))?,
        None => Targets::new().with_default(LevelFilter::TRACE),
    };
    let record = |path: &Path| {
        let file = File::create(path).map_err(|error| complaint(path, &error))?;
        let failure = Failure::default();
        let builder = ChromeLayerBuilder::new().writer(Sink(file, failure.clone()));
        let (trace, guard) = builder.include_args(true).include_locations(false).build();
        Ok::<_, String>((trace, (guard, path.to_owned(), failure)))
    };
    let (trace, recording) = timeline.map(record).transpose()?.unzip();
    let printer = log.map(|_| {
        tracing_subscriber::fmt::layer()
            .with_ansi(false)
            .with_writer(std::io::stderr)
            .with_span_events(FmtSpan::CLOSE)
    });
    tracing_subscriber::registry()
        .with(trace)
        .with(printer)
        .with(confined(&filter))
        .try_init()
        .map_err(|error| error.to_string())?;
    Ok(Recording(recording))
}

#[cfg(test)]
#[test]
fn other_crates_are_shown_only_if_named() {
    let shows = |filter: &str, target| {
        let level = LevelFilter::DEBUG.into_level().unwrap();
        confined(&filter.parse().unwrap()).would_enable(target, &level)
    };
    assert!(shows("trace", "binwam_machine::collector"));
    assert!(!shows("trace", "async_nats::connection"));
    assert!(shows("trace,async_nats=debug", "async_nats::connection"));
    assert!(!shows("trace,binwam=info", "binwam_machine::collector"));
}
