//! A list that is kept in a nameless file, so that a build's memory does not grow with its files.

use std::fs::File;
use std::io::{self, BufReader, BufWriter, Seek};
use std::marker::PhantomData;
use std::path::Path;

use serde::Serialize;
use serde::de::DeserializeOwned;

pub(super) struct Spool<T> {
    file: BufWriter<File>,
    len: usize,
    item: PhantomData<T>,
}

impl<T: Serialize + DeserializeOwned> Spool<T> {
    pub fn new(folder: &Path) -> io::Result<Self> {
        Ok(Self {
            file: BufWriter::new(tempfile::tempfile_in(folder)?),
            len: 0,
            item: PhantomData,
        })
    }

    pub fn len(&self) -> usize {
        self.len
    }

    pub fn push(&mut self, item: &T) -> io::Result<()> {
        self.len += 1;
        io::Write::write_all(
            &mut self.file,
            &postcard::to_stdvec(item).map_err(io::Error::other)?,
        )
    }

    /// The items in postcard's format, one after another.
    pub fn into_bytes(self) -> io::Result<BufReader<File>> {
        let mut file = self.file.into_inner()?;
        file.rewind()?;
        Ok(BufReader::new(file))
    }

    pub fn into_items(self) -> io::Result<impl Iterator<Item = io::Result<T>>> {
        let (len, mut bytes) = (self.len, self.into_bytes()?);
        Ok((0..len).map(move |_| {
            Ok(postcard::from_io((&mut bytes, &mut []))
                .map_err(io::Error::other)?
                .0)
        }))
    }
}
