//! Runs as picture files: a still, a strip of stills, or a film.

use std::io::{self, Write};
use std::path::Path;
use std::process::{Command, Stdio};

use image::codecs::gif::{GifEncoder, Repeat};
use tiny_skia::Pixmap;

use super::camera::{Camera, Look, Subject};
use super::{Layer, Theme};
use crate::files::{AtomicFile, write_atomically};
use crate::runner::Simulation;
use crate::scenario::limits::{MAX_FILM_FRAMES, MAX_PICTURE_SIDE};
use crate::scenario::{Bounds, Error, point, unknown_name};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Png,
    Gif,
    Mp4,
}

/// A PNG with one panel for each time, in order.
pub fn stills(mut subject: Subject, times: &[f64], look: Look, path: &Path) -> io::Result<()> {
    let [width, height] = look.size;
    let columns = columns_for(&subject, times.len() as u32, look.size);
    let size = [width / columns, height / (times.len() as u32).div_ceil(columns)].map(|side| side.max(1));
    let mut whole = Pixmap::new(width, height).ok_or_else(|| io::Error::other("the picture has no size"))?;
    let [red, green, blue, _] = look.theme.outside;
    whole.fill(tiny_skia::Color::from_rgba8(red, green, blue, 255));
    let mut camera = Camera::new(Look { size, ..look });
    for (index, time) in (0..).zip(times) {
        subject.run_until(*time);
        let [x, y] = [index % columns * size[0], index / columns * size[1]].map(|at| at as i32);
        whole.draw_pixmap(x, y, camera.shoot(&subject)?.as_ref(), &Default::default(), Default::default(), None);
    }
    write_atomically(path, &whole.encode_png().map_err(io::Error::other)?)
}

impl Simulation {
    /// The run as it is now, as a PNG file in the light theme. `layer` is named as for `throng render --layer`.
    pub fn to_png(&self, layer: &str, size: [u32; 2]) -> Result<Vec<u8>, Error> {
        let unknown = || Error::new(unknown_name("layer", layer, Layer::ALL.map(Layer::key)));
        let layer = Layer::ALL.into_iter().find(|own| own.key().eq_ignore_ascii_case(layer)).ok_or_else(unknown)?;
        if let Some(side) = size.iter().find(|side| !(16..=MAX_PICTURE_SIDE).contains(*side)) {
            return Err(Error::new(format!(
                "a side of {side} pixels is out of range; allowed: 16 to {MAX_PICTURE_SIDE}"
            )));
        }
        let pixels = Camera::new(Look { layer, ..Look::plain(size, Theme::LIGHT) }).shoot(&self.clone().into());
        pixels
            .and_then(|pixels| pixels.encode_png().map_err(io::Error::other))
            .map_err(|error| Error::new(error.to_string()))
    }
}

/// The arrangement of panels in which the plan comes out largest.
fn columns_for(subject: &Subject, panels: u32, [width, height]: [u32; 2]) -> u32 {
    let shape = subject.bounds().map_or(point(4.0, 3.0), Bounds::size);
    let scale = |columns: &u32| {
        (f64::from(width / columns) / shape.x).min(f64::from(height / panels.div_ceil(*columns)) / shape.y)
    };
    (1..=panels).max_by(|a, b| scale(a).total_cmp(&scale(b))).unwrap_or(1)
}

#[derive(Clone, Copy, Debug)]
pub struct Timing {
    /// Simulated seconds to a second of film.
    pub speed: f64,
    pub frames_per_second: u32,
    /// The film ends here, or with the run.
    pub end: f64,
}

impl Timing {
    /// Fits a run into a quarter of a minute, unless a speed is given. That takes a trial run.
    pub fn of(subject: &Subject, speed: Option<f64>, end: Option<f64>, format: Format) -> Self {
        let end = end.unwrap_or(f64::INFINITY);
        let speed = speed.unwrap_or_else(|| {
            let mut trial = subject.clone();
            trial.run_until(end);
            let span = (trial.time() - subject.time()).max(1e-3);
            if subject.bounds().is_some() { (span / 15.0).max(1.0) } else { span / 10.0 }
        });
        Self { speed, frames_per_second: if format == Format::Gif { 10 } else { 30 }, end }
    }
}

/// A GIF or an MP4. `go_on` is told the simulated time of each frame, and cancels the film by returning false.
pub fn film(
    mut subject: Subject,
    timing: Timing,
    look: Look,
    (path, format): (&Path, Format),
    mut go_on: impl FnMut(f64) -> bool,
) -> io::Result<()> {
    let (file, [width, height], start) = (AtomicFile::create(path)?, look.size, subject.time());
    let mut camera = Camera::new(look);
    let mut each_frame = |take: &mut dyn FnMut(Pixmap) -> io::Result<()>| {
        for frame in 0..MAX_FILM_FRAMES {
            let time = (start + frame as f64 * timing.speed / f64::from(timing.frames_per_second)).min(timing.end);
            subject.run_until(time);
            if !go_on(subject.time()) {
                return Err(io::Error::new(io::ErrorKind::Interrupted, "cancelled"));
            }
            take(camera.shoot(&subject)?)?;
            if subject.has_ended() || time == timing.end {
                return Ok(());
            }
        }
        Err(io::Error::other(format!(
            "the film would have more than the {MAX_FILM_FRAMES} frames allowed; raise its speed"
        )))
    };
    if format == Format::Gif {
        let mut buffer = io::BufWriter::new(file.file());
        let mut encoder = GifEncoder::new_with_speed(&mut buffer, 20);
        encoder.set_repeat(Repeat::Infinite).map_err(io::Error::other)?;
        let delay = image::Delay::from_numer_denom_ms(1000, timing.frames_per_second);
        each_frame(&mut |pixels| {
            let frame = image::RgbaImage::from_raw(width, height, pixels.take()).unwrap_or_default();
            encoder.encode_frame(image::Frame::from_parts(frame, 0, 0, delay)).map_err(io::Error::other)
        })?;
        drop(encoder);
        buffer.flush()?;
    } else {
        let mut ffmpeg = start_ffmpeg(&file, [width, height], timing.frames_per_second)?;
        let fed =
            ffmpeg.stdin.take().map_or(Ok(()), |mut input| each_frame(&mut |pixels| input.write_all(pixels.data())));
        let ended = ffmpeg.wait_with_output()?;
        if !ended.status.success() {
            return Err(io::Error::other(format!("ffmpeg failed: {}", String::from_utf8_lossy(&ended.stderr).trim())));
        }
        fed?;
    }
    file.finish()
}

/// ffmpeg runs in the draft's folder and sees only the draft's name, which is ours, so no user's text can be an option.
fn start_ffmpeg(
    file: &AtomicFile,
    [width, height]: [u32; 2],
    frames_per_second: u32,
) -> io::Result<std::process::Child> {
    // Without -xerror it reports success when the disk fills up.
    let input =
        format!("-loglevel error -xerror -y -f rawvideo -pix_fmt rgba -s {width}x{height} -r {frames_per_second} -i -");
    // The usual pixel format needs even sides. Players take a film's colours for BT.709, so it is converted and tagged so.
    let output = "-vf pad=ceil(iw/2)*2:ceil(ih/2)*2,scale=out_color_matrix=bt709:out_range=tv,format=yuv420p,\
                  setparams=range=tv:colorspace=bt709:color_primaries=bt709:color_trc=bt709 -c:v h264 \
                  -color_range tv -colorspace bt709 -color_primaries bt709 -color_trc bt709 -movflags +faststart -f mp4";
    let mut command = Command::new("ffmpeg");
    command.args(input.split(' ')).args(output.split(' ')).args(file.draft_path().file_name());
    command.current_dir(file.draft_path().parent().unwrap_or(Path::new(".")));
    command.stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::piped()).spawn().map_err(|error| {
        match error.kind() {
            io::ErrorKind::NotFound => io::Error::other(
                "an MP4 needs the program ffmpeg, which is not on the PATH; install it, or write a .gif",
            ),
            _ => error,
        }
    })
}
