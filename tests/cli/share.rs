//! `throng page` and `throng link`. `web/tests/` opens what they make in a browser.

use tempfile::tempdir;

use crate::common::{json_of, refusal_of, throng};

#[test]
fn a_page_holds_the_link_and_none_of_the_users_text_and_can_be_saved_again() {
    let folder = tempdir().unwrap();
    let [page, talk] = ["my throng.html", "talk.html"].map(|name| folder.path().join(name));
    std::fs::write(&page, include_str!("../../web/page.html")).unwrap();
    let arguments = ["gallery/tour.ron", "--set", r#"name="</script><b>""#, "--step", "3", "--present", "--page"];
    let link = json_of(throng().arg("link").args(arguments).arg(&page))["link"].as_str().unwrap().to_owned();
    let (address, fragment) = link.split_once('#').unwrap();
    assert!(
        address.starts_with("file:///")
            && address.ends_with("/my%20throng.html")
            && fragment.starts_with("step=3&present&plan=")
    );
    for source in [&page, &talk] {
        json_of(throng().arg("page").args(arguments).arg(source).arg("--out").arg(&talk));
        assert_eq!(
            std::fs::read_to_string(&talk).unwrap().replacen(fragment, "", 1),
            include_str!("../../web/page.html")
        );
    }
}

#[test]
fn without_the_page_or_the_step_it_says_what_to_do() {
    let folder = tempdir().unwrap();
    std::fs::write(folder.path().join("other.html"), "<p>").unwrap();
    for (flags, cure) in
        [("", "scripts/web.sh"), ("--step 99", "has 15 steps"), ("--page other.html", "not Throng's page")]
    {
        let mut command = throng();
        command.current_dir(&folder).env_remove("THRONG_PAGE").args(["page", "gallery/tour.ron", "--out", "a.html"]);
        let message = refusal_of(command.args(flags.split_whitespace()));
        assert!(message.contains(cure) && !folder.path().join("a.html").exists(), "{message}");
    }
}
