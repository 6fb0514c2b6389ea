//! A text with some of its escapes replaced by what they stand for.

/// It is shorter than the original, so its offsets must be moved back.
#[derive(Debug, Default)]
pub struct Translation {
    pub text: String,
    /// An offset in `text` and the same place in the original, after each escape.
    anchors: Vec<(u32, u32)>,
}

impl Translation {
    /// Adds what an escape stands for. `original_end` is where the escape ends.
    pub fn push_translated(&mut self, meaning: &str, original_end: usize) {
        self.text.push_str(meaning);
        self.anchors
            .push((self.text.len() as u32, original_end as u32));
    }

    pub fn original_offset(&self, offset: u32) -> u32 {
        let passed = self.anchors.partition_point(|&(own, _)| own <= offset);
        let (own, original) = self.anchors[..passed].last().copied().unwrap_or_default();
        original + (offset - own)
    }
}
