//! Exceptions of logic threads that nobody takes from the hub.
//!
//! Each is printed once it is certain that nobody will: when its message is dropped, or at halt.

use std::io::Write;
use std::sync::{Arc, Weak};

use binwam_machine::Runtime;
use parking_lot::Mutex;

use crate::base::host::{Host, Writer};

/// What to print, until it is printed or the exception is taken.
pub struct Report(Mutex<Option<String>>, Option<Writer>);

/// The reports of a runtime, and of the spaces that it has started.
#[derive(Default)]
struct Reports(Mutex<Vec<Weak<Report>>>);

impl Report {
    pub fn new(runtime: &Arc<Runtime>, text: &str) -> Arc<Report> {
        let report =
            Arc::new(Report(Mutex::new(Some(text.to_owned())), Host::of(runtime).error_writer()));
        let mut reports = super::spaces::first_space(runtime).state::<Reports>().0.lock();
        if reports.len() == reports.capacity() {
            reports.retain(|report| report.strong_count() > 0);
        }
        reports.push(Arc::downgrade(&report));
        report
    }

    pub fn cancel(&self) {
        self.0.lock().take();
    }

    fn print(&self) {
        if let Some(text) = self.0.lock().take() {
            // No engine is at hand where a message is dropped, so this cannot be a Prolog message.
            let line =
                format!("Warning: a logic thread died of an exception that nobody took: {text}\n");
            let _ = match &self.1 {
                Some(writer) => writer.write(line.as_bytes()),
                None => std::io::stderr().write_all(line.as_bytes()),
            };
        }
    }
}

impl Drop for Report {
    fn drop(&mut self) {
        self.print();
    }
}

/// Prints the exceptions that are still in hubs.
pub fn print_untaken(runtime: &Runtime) {
    let reports = std::mem::take(&mut *runtime.state::<Reports>().0.lock());
    reports.iter().filter_map(Weak::upgrade).for_each(|report| report.print());
}
