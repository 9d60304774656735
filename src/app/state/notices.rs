//! What the user has just been told.

use std::time::Duration;

use web_time::Instant;

/// How long a notice stays. An error stays twice as long.
pub const NOTICE_TIME: Duration = Duration::from_secs(9);

pub struct Notice {
    pub text: String,
    pub is_error: bool,
    since: Instant,
}

#[derive(Default)]
pub struct Notices(Option<Notice>);

impl Notices {
    pub fn say(&mut self, text: impl Into<String>) {
        self.0 = Some(Notice { text: text.into(), is_error: false, since: Instant::now() });
    }

    pub fn warn(&mut self, text: impl Into<String>) {
        self.0 = Some(Notice { text: text.into(), is_error: true, since: Instant::now() });
    }

    pub fn current(&self) -> Option<&Notice> {
        self.0.as_ref().filter(|notice| notice.since.elapsed() < NOTICE_TIME * if notice.is_error { 2 } else { 1 })
    }
}
