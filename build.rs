//! The scenarios and assets are compiled in, so a change to them must rebuild the program.

fn main() {
    println!("cargo::rerun-if-changed=scenarios");
    println!("cargo::rerun-if-changed=assets");
}
