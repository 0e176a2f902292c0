//! Showing the `tracing` spans of collections, world stops and compilation.
//!
//! `BINWAM_LOG` selects spans, in the syntax of `tracing`'s target filters, and has each printed to
//! standard error as it ends. `--timeline` writes the selected ones, or all, as a Chrome trace.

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

pub fn start(timeline: Option<&Path>) -> Result<Recording, String> {
    let log = std::env::var("BINWAM_LOG").ok().filter(|filter| !filter.is_empty());
    if log.is_none() && timeline.is_none() {
        return Ok(Recording(None));
    }
    let filter = match &log {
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
        .with(filter)
        .try_init()
        .map_err(|error| error.to_string())?;
    Ok(Recording(recording))
}
