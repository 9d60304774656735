use super::sketch::Sketch;

pub fn read(_: &str) -> Result<Sketch, String> {
    Err("this format is not read yet".into())
}
