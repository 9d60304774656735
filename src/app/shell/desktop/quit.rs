//! On macOS, winit's own menu takes Cmd+Q and ends the program at once. Without that entry the key comes to us.

#[cfg(target_os = "macos")]
pub fn leave_the_key_to_us() {
    let Some(main_thread) = objc2::MainThreadMarker::new() else { return };
    let menus = objc2_app_kit::NSApplication::sharedApplication(main_thread).mainMenu();
    let Some(menu) = menus.filter(|bar| bar.numberOfItems() > 0).and_then(|bar| bar.itemAtIndex(0)?.submenu()) else {
        return;
    };
    let is_quit = |index: &isize| menu.itemAtIndex(*index).is_some_and(|item| item.keyEquivalent().to_string() == "q");
    if let Some(index) = (0..menu.numberOfItems()).find(is_quit) {
        menu.removeItemAtIndex(index);
    }
}

#[cfg(not(target_os = "macos"))]
pub fn leave_the_key_to_us() {}
