//! The allocator behind tree-sitter. A file's tree is millions of small blocks that die together,
//! so they come from an arena and are never freed one by one.
//!
//! This is the only `unsafe` code that deals with memory. Every block has a header before it.

use std::alloc::{self, Layout};
use std::cell::Cell;
use std::ffi::c_void;
use std::mem::ManuallyDrop;
use std::ptr;
use std::sync::atomic::{AtomicBool, Ordering};

use super::timeout::{self, NoTree, OnError};
use crate::language::Language;

/// As large and as aligned as `malloc` aligns, so that the block after it is aligned too.
#[repr(C, align(16))]
struct Header {
    /// The usable bytes, plus one if the block is in an arena.
    capacity: usize,
    /// While the block is free, the next free one of its size.
    next_free: *mut Header,
}

const UNIT: usize = size_of::<Header>();
/// Up to here sizes are multiples of the unit; beyond, powers of two.
const SMALL: usize = 16 * UNIT;
const SIZE_CLASSES: usize = SMALL / UNIT + usize::BITS as usize;
const CHUNK_UNITS: usize = (1 << 20) / UNIT;
const CHUNKS_KEPT: usize = 24;

static IS_INSTALLED: AtomicBool = AtomicBool::new(false);

thread_local! {
    /// The arena that serves this thread now, if any.
    static CURRENT: Cell<*mut Arena> = const { Cell::new(ptr::null_mut()) };
}

/// Makes tree-sitter allocate here. Without this, arenas stay unused and trees are freed as usual.
///
/// # Safety
///
/// No tree-sitter object may exist, and no other thread may be using tree-sitter.
pub unsafe fn install() {
    // SAFETY: the four functions share one format of block, align to 16 and abort rather than
    // return null. The caller vouches for the rest.
    unsafe {
        tree_sitter::set_allocator(Some(tree_sitter::Allocator {
            malloc,
            calloc,
            realloc,
            free,
        }))
    };
    IS_INSTALLED.store(true, Ordering::Relaxed);
}

#[derive(Default)]
pub(super) struct Arena {
    /// The blocks lie in the spare capacity of these vectors, which never grow and so never move.
    chunks: Vec<Vec<Header>>,
    chunks_used: usize,
    next: *mut Header,
    units_left: usize,
    free_lists: Vec<*mut Header>,
}

// SAFETY: the pointers lead into the arena's own chunks, which move with it.
unsafe impl Send for Arena {}

impl Arena {
    /// Parses `code`, shows the tree to `read`, and drops it all at once.
    pub fn parse<T>(
        &mut self,
        language: Language,
        code: &str,
        read: impl FnOnce(tree_sitter::Node<'_>) -> T,
    ) -> Result<T, NoTree> {
        let grammar = language.parser();
        let parse = || {
            let mut parser = tree_sitter::Parser::new();
            parser.set_language(&grammar).map_err(|_| NoTree)?;
            timeout::parse(&mut parser, code, None, OnError::Recover)
        };
        if !IS_INSTALLED.load(Ordering::Relaxed) {
            return parse().map(|tree| read(tree.root_node()));
        }
        self.reset();
        // The parser lives and dies within these three lines, which cannot unwind. Only the tree
        // keeps blocks of the arena. It is never dropped, and no node of it can outlive `read`.
        CURRENT.set(self);
        let tree = ManuallyDrop::new(parse());
        CURRENT.set(ptr::null_mut());
        match &*tree {
            Ok(tree) => Ok(read(tree.root_node())),
            Err(NoTree) => Err(NoTree),
        }
    }

    /// Frees every block, and keeps some chunks for the next file.
    fn reset(&mut self) {
        self.chunks.retain(|chunk| chunk.capacity() == CHUNK_UNITS);
        self.chunks.truncate(CHUNKS_KEPT);
        self.chunks_used = 0;
        self.units_left = 0;
        self.free_lists.clear();
        self.free_lists.resize(SIZE_CLASSES, ptr::null_mut());
    }

    fn allocate(&mut self, size: usize) -> *mut Header {
        let capacity = if size <= SMALL {
            size.next_multiple_of(UNIT)
        } else {
            size.next_power_of_two()
        };
        let list = &mut self.free_lists[size_class(capacity)];
        if !list.is_null() {
            // SAFETY: a free list holds only headers that `free` was given since the last reset.
            return std::mem::replace(list, unsafe { (**list).next_free });
        }
        let units = 1 + capacity / UNIT;
        if self.units_left < units {
            self.begin_chunk(units);
        }
        let header = self.next;
        self.units_left -= units;
        // SAFETY: `units` were left in the chunk at `next`, and nothing else uses them.
        unsafe {
            self.next = header.add(units);
            header.write(Header {
                capacity: capacity + 1,
                next_free: ptr::null_mut(),
            });
        }
        header
    }

    #[cold]
    fn begin_chunk(&mut self, units: usize) {
        if self
            .chunks
            .get(self.chunks_used)
            .is_none_or(|chunk| chunk.capacity() < units)
        {
            self.chunks
                .insert(self.chunks_used, Vec::with_capacity(units.max(CHUNK_UNITS)));
        }
        let chunk = &mut self.chunks[self.chunks_used];
        self.next = chunk.as_mut_ptr();
        self.units_left = chunk.capacity();
        self.chunks_used += 1;
    }
}

fn size_class(capacity: usize) -> usize {
    if capacity <= SMALL {
        capacity / UNIT
    } else {
        SMALL / UNIT + capacity.ilog2() as usize
    }
}

fn heap_layout(capacity: usize) -> Layout {
    Layout::from_size_align(UNIT.saturating_add(capacity), UNIT)
        .unwrap_or_else(|_| std::process::abort())
}

extern "C" fn malloc(size: usize) -> *mut c_void {
    // SAFETY: `Arena::parse` lends the arena exclusively for as long as the pointer is set.
    if let Some(arena) = unsafe { CURRENT.get().as_mut() } {
        return arena.allocate(size).wrapping_add(1).cast();
    }
    let capacity = size.next_multiple_of(UNIT);
    // SAFETY: the layout has room for a header, so it is not empty, and the pointer is checked.
    unsafe {
        let header = alloc::alloc(heap_layout(capacity)).cast::<Header>();
        if header.is_null() {
            alloc::handle_alloc_error(heap_layout(capacity));
        }
        header.write(Header {
            capacity,
            next_free: ptr::null_mut(),
        });
        header.add(1).cast()
    }
}

extern "C" fn calloc(count: usize, size: usize) -> *mut c_void {
    let total = count
        .checked_mul(size)
        .unwrap_or_else(|| std::process::abort());
    let block = malloc(total);
    // SAFETY: the block has at least `total` bytes.
    unsafe { block.write_bytes(0, total) };
    block
}

/// # Safety
///
/// `block` is null, or came from these functions and was not freed.
unsafe extern "C" fn realloc(block: *mut c_void, size: usize) -> *mut c_void {
    if block.is_null() {
        return malloc(size);
    }
    // SAFETY: a header stands before the block and gives its size; the new block is larger.
    unsafe {
        let capacity = (*block.cast::<Header>().sub(1)).capacity & !1;
        if size <= capacity {
            return block;
        }
        let larger = malloc(size);
        larger.copy_from_nonoverlapping(block, capacity);
        free(block);
        larger
    }
}

/// # Safety
///
/// As for `realloc`.
unsafe extern "C" fn free(block: *mut c_void) {
    if block.is_null() {
        return;
    }
    // SAFETY: a header stands before the block. A block on the heap has the layout that `malloc`
    // derived from the same capacity. One in an arena is freed only by the parser that runs in it.
    unsafe {
        let header = block.cast::<Header>().sub(1);
        let capacity = (*header).capacity;
        if capacity & 1 == 0 {
            alloc::dealloc(header.cast(), heap_layout(capacity));
        } else if let Some(arena) = CURRENT.get().as_mut() {
            (*header).next_free =
                std::mem::replace(&mut arena.free_lists[size_class(capacity - 1)], header);
        }
    }
}
