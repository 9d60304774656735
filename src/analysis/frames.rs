//! Snapshots as NumPy arrays, written to disk as the run goes.

use std::io::{self, BufWriter};
use std::path::Path;

use npyz::{NpyWriter, WriteOptions, WriterBuilder};

use crate::files::AtomicFile;
use crate::simulation::Snapshot;

/// The arrays of one run. They have no names until their drafts are finished.
pub struct Frames {
    arrays: Vec<Array>,
    /// By storey.
    cells: Vec<[usize; 2]>,
    pub count: u64,
}

struct Array {
    file: AtomicFile,
    frame_shape: Vec<u64>,
    /// The values so far. The header needs their number, so they are copied behind it at the end.
    values: BufWriter<std::fs::File>,
}

/// Each with its name, its shape and its values.
fn arrays_of(snapshot: &Snapshot) -> Vec<(&'static str, Vec<u64>, &[f32])> {
    let [columns, rows] = snapshot.cells.map(|count| count as u64);
    let Snapshot { density, exposure, velocity, co2, quanta, .. } = snapshot;
    if velocity.is_empty() {
        return vec![("h", vec![rows, columns], density), ("ambient", vec![columns], exposure)];
    }
    let scalars = [("density", density), ("exposure", exposure), ("co2", co2), ("quanta", quanta)].into_iter();
    let scalars = scalars.filter(|(_, own)| !own.is_empty()).map(|(name, own)| (name, vec![rows, columns], &own[..]));
    scalars.chain([("velocity", vec![rows, columns, 2], velocity.as_flattened())]).collect()
}

impl Frames {
    /// `first` has a snapshot for each storey. The files of the second end in `_1`, and so on.
    pub fn create(folder: &Path, first: &[Snapshot]) -> io::Result<Self> {
        let of_storey = |(storey, snapshot): (usize, &Snapshot)| {
            let ending = if storey == 0 { ".npy".to_owned() } else { format!("_{storey}.npy") };
            Vec::from_iter(arrays_of(snapshot).into_iter().map(|(name, shape, _)| (format!("{name}{ending}"), shape)))
        };
        let arrays = first.iter().enumerate().flat_map(of_storey);
        let array = |(name, frame_shape): (String, Vec<u64>)| {
            Ok(Array {
                file: AtomicFile::create(&folder.join(name))?,
                frame_shape,
                values: BufWriter::new(tempfile::tempfile_in(folder)?),
            })
        };
        Ok(Self {
            arrays: arrays.map(array).collect::<io::Result<_>>()?,
            cells: first.iter().map(|snapshot| snapshot.cells).collect(),
            count: 0,
        })
    }

    /// The bytes that one frame adds.
    pub fn frame_bytes(&self) -> u64 {
        self.arrays.iter().map(|array| 4 * array.frame_shape.iter().product::<u64>()).sum()
    }

    /// Whether the snapshots have the first ones' grids and arrays.
    pub fn fits(&self, snapshots: &[Snapshot]) -> bool {
        snapshots.iter().map(|snapshot| &snapshot.cells).eq(&self.cells)
            && snapshots.iter().flat_map(arrays_of).count() == self.arrays.len()
    }

    pub fn add(&mut self, snapshots: &[Snapshot]) -> io::Result<()> {
        let values = snapshots.iter().flat_map(arrays_of).map(|(.., values)| values);
        for (array, values) in self.arrays.iter_mut().zip(values) {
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
