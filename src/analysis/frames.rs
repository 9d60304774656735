//! Snapshots as NumPy arrays, written to disk as the run goes.

use std::io::{self, BufWriter};
use std::path::Path;

use npyz::{NpyWriter, WriteOptions, WriterBuilder};

use crate::scenario::write::AtomicFile;
use crate::simulation::Snapshot;

/// The arrays of one run. They have no names until their drafts are finished.
pub struct Frames {
    arrays: Vec<Array>,
    cells: [usize; 2],
    pub count: u64,
}

struct Array {
    file: AtomicFile,
    frame_shape: Vec<u64>,
    /// The values so far. The header needs their number, so they are copied behind it at the end.
    values: BufWriter<std::fs::File>,
}

impl Frames {
    pub fn create(folder: &Path, first: &Snapshot) -> io::Result<Self> {
        let [columns, rows] = first.cells.map(|count| count as u64);
        let arrays = match first.velocity.is_empty() {
            true => vec![("h.npy", vec![rows, columns]), ("ambient.npy", vec![columns])],
            false => vec![
                ("density.npy", vec![rows, columns]),
                ("exposure.npy", vec![rows, columns]),
                ("velocity.npy", vec![rows, columns, 2]),
            ],
        };
        let array = |(name, frame_shape): (&str, Vec<u64>)| {
            Ok(Array {
                file: AtomicFile::create(&folder.join(name))?,
                frame_shape,
                values: BufWriter::new(tempfile::tempfile_in(folder)?),
            })
        };
        Ok(Self { arrays: arrays.into_iter().map(array).collect::<io::Result<_>>()?, cells: first.cells, count: 0 })
    }

    /// The bytes that one frame adds.
    pub fn frame_bytes(&self) -> u64 {
        self.arrays.iter().map(|array| 4 * array.frame_shape.iter().product::<u64>()).sum()
    }

    /// Whether a snapshot has the first one's grid.
    pub fn fits(&self, snapshot: &Snapshot) -> bool {
        snapshot.cells == self.cells
    }

    pub fn add(&mut self, snapshot: &Snapshot) -> io::Result<()> {
        for (array, values) in
            self.arrays.iter_mut().zip([&snapshot.density, &snapshot.exposure, snapshot.velocity.as_flattened()])
        {
            values.iter().try_for_each(|value| io::Write::write_all(&mut array.values, &value.to_le_bytes()))?;
        }
        self.count += 1;
        Ok(())
    }

    pub fn into_drafts(self) -> io::Result<Vec<AtomicFile>> {
        self.arrays.into_iter().map(|array| array.into_draft(self.count)).collect()
    }
}

impl Array {
    fn into_draft(self, frames: u64) -> io::Result<AtomicFile> {
        let shape: Vec<u64> = std::iter::once(frames).chain(self.frame_shape).collect();
        let mut values = self.values.into_inner().map_err(io::IntoInnerError::into_error)?;
        io::Seek::rewind(&mut values)?;
        let mut values = io::BufReader::new(values);
        let mut writer: NpyWriter<f32, _> =
            WriteOptions::new().default_dtype().shape(&shape).writer(BufWriter::new(self.file.file())).begin_nd()?;
        for _ in 0..shape.iter().product::<u64>() {
            let mut bytes = [0; 4];
            io::Read::read_exact(&mut values, &mut bytes)?;
            writer.push(&f32::from_le_bytes(bytes))?;
        }
        writer.finish()?;
        Ok(self.file)
    }
}
