//! Showing the `tracing` spans of collections, world stops and compilation.
//!
//! `BINWAM_LOG` selects spans, in the syntax of `tracing`'s target filters, and has each printed to
//! standard error as it ends. `--timeline` writes the selected ones, or all, as a Chrome trace.

use std::fs::File;
use std::io::BufWriter;
use std::path::Path;

use tracing_chrome::{ChromeLayerBuilder, FlushGuard};
use tracing_subscriber::filter::{LevelFilter, Targets};
use tracing_subscriber::fmt::format::FmtSpan;
use tracing_subscriber::prelude::*;

/// Completes the timeline when dropped.
pub struct Recording(#[allow(dead_code)] Option<FlushGuard>);

pub fn start(timeline: Option<&Path>) -> Result<Recording, String> {
    let log = std::env::var("BINWAM_LOG").ok().filter(|filter| !filter.is_empty());
    if log.is_none() && timeline.is_none() {
        return Ok(Recording(None));
    }
    let filter = match &log {
        Some(filter) => filter.parse().map_err(|error| format!("BINWAM_LOG={filter}: {error}"))?,
        None => Targets::new().with_default(LevelFilter::TRACE),
    };
    let create = |path: &Path| {
        File::create(path).map_err(|error| format!("cannot write {}: {error}", path.display()))
    };
    let trace = |file| {
        ChromeLayerBuilder::new()
            .writer(BufWriter::new(file))
            .include_args(true)
            .include_locations(false)
            .build()
    };
    let (trace, guard) = timeline.map(create).transpose()?.map(trace).unzip();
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
    Ok(Recording(guard))
}
