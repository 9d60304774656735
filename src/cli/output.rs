//! What the commands print, and how they end.

use std::io::{self, Write};
use std::path::Path;
use std::process::ExitCode;

use indicatif::{ProgressBar, ProgressStyle};

use crate::files;
use crate::scenario::Error;

pub enum Failure {
    /// Bad input or usage.
    Input(Error),
    /// Bad input that the command has already listed.
    Listed,
    /// Other faults that the command has already listed.
    ListedOther,
    /// Nobody reads the output any more.
    ClosedPipe,
    Other(String),
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        if error.is_shortage { Self::Other(error.to_string()) } else { Self::Input(error) }
    }
}

impl Failure {
    pub fn input(message: impl Into<String>) -> Self {
        Self::Input(Error::new(message))
    }

    pub fn writing(path: &Path) -> impl Fn(io::Error) -> Self {
        move |error| Self::Other(format!("{}: cannot be written: {error}", path.display()))
    }

    /// What has not been told yet.
    pub fn messages(&self) -> &[String] {
        match self {
            Self::Input(error) => &error.messages,
            Self::Other(message) => std::slice::from_ref(message),
            Self::Listed | Self::ListedOther | Self::ClosedPipe => &[],
        }
    }

    pub fn report(self, json: bool) -> ExitCode {
        let (messages, status) = (self.messages(), if matches!(self, Self::Input(_) | Self::Listed) { 2 } else { 1 });
        messages.iter().for_each(|message| tell(&format!("error: {message}")));
        if json && !messages.is_empty() {
            let _ = print(&serde_json::json!({ "errors": messages }).to_string());
        }
        ExitCode::from(status)
    }
}

/// A line on standard output. Unlike `println!`, it does not panic on a closed pipe or a full disk.
pub fn print(text: &str) -> Result<(), Failure> {
    let mut out = io::stdout().lock();
    writeln!(out, "{}", printable(text)).and_then(|()| out.flush()).map_err(|error| match error.kind() {
        io::ErrorKind::BrokenPipe => Failure::ClosedPipe,
        _ => Failure::Other(format!("the output cannot be written: {error}")),
    })
}

/// A line on standard error.
pub fn tell(text: &str) {
    let _ = writeln!(io::stderr(), "{}", printable(text));
}

/// A name from a file must not steer the terminal.
fn printable(text: &str) -> String {
    text.replace(|c: char| c.is_ascii_control() && !matches!(c, '\n' | '\t' | '\u{7f}'), "\u{fffd}")
}

pub fn save(path: &Path, bytes: &[u8]) -> Result<(), Failure> {
    files::write_atomically(path, bytes).map_err(Failure::writing(path))
}

pub fn wrote(path: &Path, json: bool) -> Result<(), Failure> {
    print(&if json {
        serde_json::json!({ "out": path.to_string_lossy() }).to_string()
    } else {
        format!("Wrote {}", path.display())
    })
}

/// Makes a folder, and finds out before any work is done whether it can be written to.
pub fn prepare_folder(folder: &Path) -> Result<(), Failure> {
    std::fs::create_dir_all(folder)
        .and_then(|()| tempfile::tempfile_in(folder))
        .map(drop)
        .map_err(Failure::writing(folder))
}

/// A bar on standard error, which shows on a terminal only.
pub fn progress(length: u64) -> ProgressBar {
    let style = ProgressStyle::with_template("{bar:30} {msg}").unwrap_or_else(|_| ProgressStyle::default_bar());
    ProgressBar::new(length).with_style(style).with_finish(indicatif::ProgressFinish::AndClear)
}

pub fn tidy_up_on_interrupt() {
    // Without the handler an interrupt only leaves a hidden draft behind, so failing to set it is no fault.
    let _ = ctrlc::set_handler(|| {
        let _no_more_drafts = files::discard_drafts();
        // A shell ends its loop only for a program that died of the signal. Scripts count on the status instead.
        #[cfg(unix)]
        if io::IsTerminal::is_terminal(&io::stderr()) {
            let _ = signal_hook::low_level::emulate_default_handler(signal_hook::consts::SIGINT);
        }
        std::process::exit(130)
    });
    // Slurm and `timeout` send this. A hang-up is left alone, since `nohup` may have it ignored.
    #[cfg(unix)]
    if let Ok(mut signals) = signal_hook::iterator::Signals::new([signal_hook::consts::SIGTERM]) {
        let _ = std::thread::Builder::new().spawn(move || {
            for signal in signals.forever() {
                let _no_more_drafts = files::discard_drafts();
                let _ = signal_hook::low_level::emulate_default_handler(signal);
            }
        });
    }
}
