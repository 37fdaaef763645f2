// The heap, and Cheney's copying collector.
//
// The collector runs only at a reservation, where the compiler has named the live variables. An operation whose size
// is not known until it runs cannot collect, so it adds a chunk to the heap if it must.

/** A part of the heap. `top` is where its blocks end, once a newer chunk has taken over. */
typedef struct fi_chunk {
  struct fi_chunk *older;
  Value *top;
  size_t size;
  Value words[];
} fi_chunk;

/** Blocks are made at `top`, in the newest chunk. A reservation that would pass `limit` collects. */
static struct fi_heap {
  Value *top, *limit;
  fi_chunk *newest, *spare;
} fi_heap;

/** The limit on the heap, in words. */
#define fi_most_words ((size_t)FIPLUS_HEAP_MEGABYTES * ((1 << 20) / sizeof(Value)))

/** The words that may be allocated before the next collection. The least fits a processor's cache. */
static size_t fi_room(size_t live) {
  if (FIPLUS_COLLECT_OFTEN) return live / 16;
  size_t wanted = 2 * live + (1 << 15), most = fi_most_words / 2 - live;
  return wanted < most ? wanted : most;
}

/** Goes on in a chunk of at least this size. */
static void fi_add_chunk(size_t size) {
  fi_chunk *chunk = fi_heap.spare;
  fi_heap.spare = NULL;
  // Fresh memory lets a sanitizer see an address that was kept through a collection.
  if (!chunk || chunk->size < size || chunk->size / 4 > size || FIPLUS_COLLECT_OFTEN) {
    free(chunk);
    size += size / 4;
    chunk = fi_memory(sizeof(fi_chunk) + size * sizeof(Value));
    chunk->size = size;
    if (fi_address(chunk->words + size) >> 48) fi_stop(SOURCE, "this machine's addresses have more than 48 bits");
  }
  if (fi_heap.newest) fi_heap.newest->top = fi_heap.top;
  chunk->older = fi_heap.newest;
  fi_heap.newest = chunk;
  fi_heap.top = fi_heap.limit = chunk->words;
}

/** Whether the newest chunk has so many words left. */
static inline int fi_fits(size_t words) {
  return (size_t)(fi_heap.newest->words + fi_heap.newest->size - fi_heap.top) >= words;
}

/** The words in all blocks, live or not. */
static size_t fi_used(void) {
  size_t used = 0;
  fi_heap.newest->top = fi_heap.top;
  for (fi_chunk *chunk = fi_heap.newest; chunk; chunk = chunk->older) used += (size_t)(chunk->top - chunk->words);
  return used;
}

/** Sets the limit, with space for a reservation and for the allocation that follows it. */
static void fi_make_room(size_t live, size_t reserved) {
  // Beyond this, there would be little but collecting.
  if (live + reserved > fi_most_words / 8 * 3) fi_out_of_memory();
  size_t room = fi_room(live) + reserved;
  if (!fi_heap.newest || !fi_fits(room)) fi_add_chunk(room);
  fi_heap.limit = fi_heap.top + room;
}

/** If the value is a block in one of the old chunks, moves it to the top of the heap, once. */
static inline void fi_move(Value *value, const fi_chunk *old) {
  while (old && *value - fi_address(old->words) >= old->size * sizeof(Value)) old = old->older;
  if (!old) return;
  Value *block = fi_words(*value);
  if ((block[0] & 3) != MOVED) {
    Value *copy = fi_heap.top;
    size_t words = fi_size(*value) + 1;
    for (size_t i = 0; i < words; i++) copy[i] = block[i];
    fi_heap.top += words;
    block[0] = fi_address(copy);
  }
  *value = block[0];
}

/** Keeps what the first registers reach, and makes room for a reservation. */
static void fi_collect(size_t registers, size_t reserved) {
  size_t used = fi_used();
  fi_chunk *old = fi_heap.newest;
  fi_heap.newest = NULL;
  fi_add_chunk(used);
  for (size_t i = 0; i < registers; i++) fi_move(&fi_registers[i], old);
  for (Value *block = fi_heap.newest->words; block < fi_heap.top;) {
    size_t size = fi_size(fi_address(block));
    if ((block[0] & 3) == VALUES) {
      for (size_t i = 1; i <= size; i++) fi_move(&block[i], old);
    }
    block += size + 1;
  }
  while (old) {
    free(fi_heap.spare);
    fi_heap.spare = old;
    old = old->older;
  }
  fi_make_room(fi_used(), reserved);
}

/** Whether a reservation must collect. */
#define fi_lacks(words) (fi_heap.limit - fi_heap.top < (words))

/** A block in space that was reserved. Its fields must be filled before the next collection. */
static inline Value fi_block(uint32_t tag, size_t size) {
  Value *block = fi_heap.top;
  fi_heap.top = block + size + 1;
  block[0] = fi_header(VALUES, tag, size);
  return fi_address(block);
}

/** A block of any size. No other moves, and whatever was reserved is still there afterwards. */
static Value fi_allocate(Kind kind, size_t size) {
  size_t words = size + 1 + LARGEST_RESERVATION;
  if (!fi_fits(words)) {
    size_t used = fi_used();
    if (used + words > fi_most_words) fi_out_of_memory();
    fi_add_chunk(words + used / 2);
  }
  Value block = fi_block(0, size);
  fi_words(block)[0] = fi_header(kind, 0, size);
  return block;
}
