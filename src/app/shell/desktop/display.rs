//! Whether a window can be opened here, and what to install if not.

pub fn has_display() -> bool {
    cfg!(any(windows, target_os = "macos")) || std::env::var_os("DISPLAY").is_some_and(|name| !name.is_empty())
}

/// The libraries that the window loads as it opens, with their packages on Debian and Ubuntu, and on Fedora.
#[cfg(target_os = "linux")]
const LIBRARIES: [[&str; 3]; 6] = [
    ["libX11.so.6", "libx11-6", "libX11"],
    ["libX11-xcb.so.1", "libx11-xcb1", "libX11-xcb"],
    ["libXcursor.so.1", "libxcursor1", "libXcursor"],
    ["libXi.so.6", "libxi6", "libXi"],
    ["libxkbcommon-x11.so.0", "libxkbcommon-x11-0", "libxkbcommon-x11"],
    ["libxkbcommon.so.0", "libxkbcommon0", "libxkbcommon"],
];

const WITHOUT: &str = "`throng run` and `throng render` work without a window.";

/// What to tell the user, given the words with which the window failed.
pub fn advice(panic: &str) -> String {
    let install = |debian: &str, fedora: &str| {
        format!("  Debian, Ubuntu: sudo apt install {debian}\n  Fedora: sudo dnf install {fedora}\n{WITHOUT}")
    };
    #[cfg(target_os = "linux")]
    {
        if panic.contains("Unable to find a GPU") || panic.contains("wgpu surface") {
            return format!(
                "no graphics driver was found. Install one:\n{}",
                install("libvulkan1 mesa-vulkan-drivers", "vulkan-loader mesa-vulkan-drivers")
            );
        }
        // A failure names only the first missing library, so all are given, to save the user a round each.
        if let Some([file, ..]) = LIBRARIES
            .iter()
            .find(|[file, ..]| panic.contains(file.trim_end_matches(|c: char| c.is_ascii_digit() || c == '.')))
        {
            let [debian, fedora] = [1, 2].map(|system| LIBRARIES.map(|library| library[system]).join(" "));
            return format!(
                "the library {file} is missing. Install what the window needs:\n{}",
                install(&debian, &fedora)
            );
        }
    }
    let _ = install;
    if panic.contains("event loop") {
        let name = std::env::var("DISPLAY").unwrap_or_default();
        return format!("the display `{name}` cannot be opened. {WITHOUT}");
    }
    format!("the window failed: {panic}\nUnsaved work is offered at the next start. {WITHOUT}")
}
