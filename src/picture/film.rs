//! A run as a GIF or an MP4.

use std::io::{self, Write};
use std::path::Path;
use std::process::{Command, Stdio};

use image::codecs::gif::{GifEncoder, Repeat};
use tiny_skia::Pixmap;

use super::camera::Camera;
use super::{Look, Subject};
use crate::files::AtomicFile;
use crate::scenario::limits::MAX_FILM_FRAMES;

#[derive(Clone, Copy, Debug)]
pub struct Timing {
    /// Simulated seconds to a second of film.
    pub speed: f64,
    pub frames_per_second: u32,
    pub end: f64,
}

/// From where the runs stand. `go_on` is told the share of the frames that are done, and cancels by returning false.
pub fn film(
    mut subject: Subject,
    timing: Timing,
    look: Look,
    (file, is_gif): (AtomicFile, bool),
    go_on: &mut dyn FnMut(f64) -> bool,
) -> io::Result<()> {
    let (start, step) = (subject.time(), timing.speed / f64::from(timing.frames_per_second));
    let last = ((timing.end - start) / step - 1e-6).ceil().max(0.0);
    if last >= MAX_FILM_FRAMES as f64 {
        return Err(io::Error::other(format!(
            "the film would have more than the {MAX_FILM_FRAMES} frames allowed; raise its speed"
        )));
    }
    let [width, height] = look.size;
    let mut camera = Camera::new(look);
    let mut each_frame = |take: &mut dyn FnMut(Pixmap) -> io::Result<()>| {
        (0..=last as u32).map(f64::from).try_for_each(|frame| {
            subject.advance((start + frame * step).min(timing.end), &mut || go_on(frame / (last + 1.0)))?;
            take(camera.shoot(&subject)?)
        })
    };
    if is_gif {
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
    // Without this flag, a program that has no console opens one for its child.
    #[cfg(windows)]
    std::os::windows::process::CommandExt::creation_flags(&mut command, 0x0800_0000);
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
