//! A list that is kept in a nameless file, so that a build's memory does not grow with its files.

use std::fs::File;
use std::io::{self, BufReader, BufWriter, Seek, Write};
use std::marker::PhantomData;
use std::path::Path;

use serde::Serialize;
use serde::de::DeserializeOwned;

pub struct Spool<T> {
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
        let bytes = postcard::to_stdvec(item).map_err(io::Error::other)?;
        self.file.write_all(&bytes)
    }

    /// The items in postcard's format, one after another.
    pub fn into_bytes(self) -> io::Result<BufReader<File>> {
        let mut file = self.file.into_inner()?;
        file.rewind()?;
        Ok(BufReader::new(file))
    }

    pub fn into_items(self) -> io::Result<impl Iterator<Item = io::Result<T>>> {
        let len = self.len;
        let mut bytes = self.into_bytes()?;
        Ok((0..len).map(move |_| Self::read_item(&mut bytes)))
    }

    fn read_item(bytes: &mut BufReader<File>) -> io::Result<T> {
        // Postcard needs a buffer for a `String`, which no item has.
        let no_buffer = &mut [];
        let (item, _) = postcard::from_io((bytes, no_buffer)).map_err(io::Error::other)?;
        Ok(item)
    }
}
