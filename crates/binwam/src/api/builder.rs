//! The choices that are made once for a runtime.

use std::fmt;
use std::io::Write;
use std::path::Path;
use std::sync::LazyLock;

use binwam_builtins::host::{Embedding, Host, SwiLibrary, Writer};
use binwam_machine::Settings;

use crate::Runtime;

/// Makes a [`Runtime`] that differs from the default. [`Runtime::builder`] gives one.
///
/// ```
/// let runtime = binwam::Runtime::builder().sandbox(true).memory_limit(256 << 20).build();
/// assert!(runtime.query("shell(ls)").once().is_err());
/// ```
#[derive(Clone)]
#[must_use]
pub struct Builder {
    settings: Settings,
    is_sandboxed: bool,
    swi_library: Option<SwiLibrary>,
    writers: [Option<Writer>; 2],
}

impl Builder {
    pub(super) fn new() -> Builder {
        static MEMORY_LIMIT: LazyLock<usize> = LazyLock::new(crate::memory::default_limit);
        let settings = Settings { memory_limit: *MEMORY_LIMIT, ..Settings::default() };
        Builder { settings, is_sandboxed: false, swi_library: None, writers: [None, None] }
    }

    /// Denies Prolog all files, processes, environment variables, the network and standard input,
    /// for good. Libraries still load, and so do the files that the host consults.
    ///
    /// ```
    /// let runtime = binwam::Runtime::builder().sandbox(true).build();
    /// let error = runtime.query("getenv('HOME', _)").once().unwrap_err();
    /// let formal = error.term().arg(0).unwrap();
    /// assert_eq!(formal.to_string(), "permission_error(access,sandboxed,environment)");
    /// ```
    pub fn sandbox(mut self, is_sandboxed: bool) -> Builder {
        self.is_sandboxed = is_sandboxed;
        self
    }

    /// Looks for the libraries that binwam lacks, such as `chr`, in SWI-Prolog's `library` folder.
    /// They load in a sandbox too. It is an error if the folder cannot be read.
    ///
    /// ```
    /// assert!(binwam::Runtime::builder().swi_library("/no/such/folder").is_err());
    /// ```
    pub fn swi_library(mut self, folder: impl AsRef<Path>) -> std::io::Result<Builder> {
        self.swi_library = Some(SwiLibrary::at(folder.as_ref())?);
        Ok(self)
    }

    /// Follows the ISO standard strictly, where the default follows SWI-Prolog.
    ///
    /// ```
    /// let runtime = binwam::Runtime::builder().iso(true).build();
    /// assert_eq!(runtime.query("X = \"a\"").once()?.unwrap()["X"].to_string(), "[97]");
    /// # Ok::<(), binwam::Error>(())
    /// ```
    pub fn iso(mut self, is_strict: bool) -> Builder {
        self.settings.arithmetic.iso = is_strict;
        self
    }

    /// The bytes that one engine, and so one query, may hold before it gets a resource error. The
    /// default is 1 GiB.
    ///
    /// ```
    /// let runtime = binwam::Runtime::builder().stack_limit(1 << 20).build();
    /// let query = "catch(length(_, 1_000_000), error(resource_error(What), _), true)";
    /// assert_eq!(runtime.query(query).once()?.unwrap()["What"].as_str(), Some("stack"));
    /// # Ok::<(), binwam::Error>(())
    /// ```
    pub fn stack_limit(mut self, bytes: usize) -> Builder {
        self.settings.stack_limit = bytes;
        self
    }

    /// The bytes that the whole runtime may hold before Prolog gets resource errors. The default is
    /// half of what the process can have.
    ///
    /// ```
    /// let runtime = binwam::Runtime::builder().memory_limit(8 << 20).build();
    /// let query = "catch(length(_, 1_000_000), error(resource_error(What), _), true)";
    /// assert_eq!(runtime.query(query).once()?.unwrap()["What"].as_str(), Some("memory"));
    /// # Ok::<(), binwam::Error>(())
    /// ```
    pub fn memory_limit(mut self, bytes: usize) -> Builder {
        self.settings.memory_limit = bytes;
        self
    }

    /// Sends what Prolog writes to `user_output` to a writer, and not to the process's standard
    /// output. It arrives as UTF-8, at the end of each line and before each answer. The writer must
    /// not use the runtime.
    ///
    /// ```
    /// let (reader, writer) = std::io::pipe()?;
    /// binwam::Runtime::builder().output(writer).build().query("write(hello)").once()?;
    /// assert_eq!(std::io::read_to_string(reader)?, "hello");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn output(mut self, writer: impl Write + Send + 'static) -> Builder {
        self.writers[0] = Some(Writer::new(writer));
        self
    }

    /// As [`Builder::output`], for `user_error`, where messages go.
    ///
    /// ```
    /// let (reader, writer) = std::io::pipe()?;
    /// binwam::Runtime::builder().error_output(writer).build().query("nl(user_error)").once()?;
    /// assert_eq!(std::io::read_to_string(reader)?, "\n");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn error_output(mut self, writer: impl Write + Send + 'static) -> Builder {
        self.writers[1] = Some(Writer::new(writer));
        self
    }

    /// Makes the runtime. That loads no library and starts no thread.
    ///
    /// ```
    /// let runtime = binwam::Runtime::builder().build();
    /// assert!(runtime.query("true").once()?.is_some());
    /// # Ok::<(), binwam::Error>(())
    /// ```
    pub fn build(self) -> Runtime {
        let embedding = Embedding { builtins: super::closures::BUILTINS, writers: self.writers };
        let host =
            Host::new(self.is_sandboxed).embedded(embedding).with_swi_library(self.swi_library);
        Runtime::around(crate::assembly::assemble(self.settings, host))
    }
}

impl fmt::Debug for Builder {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.debug_struct("Builder").field("sandbox", &self.is_sandboxed).finish_non_exhaustive()
    }
}
