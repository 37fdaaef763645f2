// Strings, in UTF-8. The first field of each is its length in bytes.
//
// A string is a literal, a block of bytes, or a rope: a block with two more strings, which is flattened when it is
// first read. So appending takes constant time.

/** A string outside the heap. */
typedef struct fi_literal {
  Value header, length;
  const void *bytes;
} fi_literal;

/** Initialises one. */
#define fi_literal_of(length, bytes) { LITERAL, length, bytes }

/** In bytes. */
static inline size_t fi_length(Value string) {
  return (uint32_t)fi_field(string, 0);
}

/** A block for so many bytes. */
static Value fi_new_string(size_t length) {
  Value string = fi_allocate(BYTES, 1 + (length + sizeof(Value) - 1) / sizeof(Value));
  fi_field(string, 0) = fi_int((uint32_t)length);
  return string;
}

/** A copy of a C string. */
static Value fi_string(const char *text) {
  size_t length = strlen(text);
  Value string = fi_new_string(length);
  memcpy(&fi_field(string, 1), text, length);
  return string;
}

/** The bytes of a string, or none for a rope that is not flat. A flat rope has them all on its left. */
static const unsigned char *fi_flat_bytes(Value string) {
  switch (fi_words(string)[0] & 3) {
  case LITERAL: return ((const fi_literal *)(uintptr_t)string)->bytes;
  case BYTES: return (const unsigned char *)&fi_field(string, 1);
  default: return fi_field(string, 2) == fi_int(0) ? (const unsigned char *)&fi_field(fi_field(string, 1), 1) : NULL;
  }
}

/** Copies out a string. It recurses only into the shorter half of a rope, so never deeply. */
static void fi_copy_bytes(unsigned char *to, Value string) {
  const unsigned char *bytes;
  while (!(bytes = fi_flat_bytes(string))) {
    Value left = fi_field(string, 1), right = fi_field(string, 2);
    if (fi_length(left) < fi_length(right)) {
      fi_copy_bytes(to, left);
      to += fi_length(left);
      string = right;
    } else {
      fi_copy_bytes(to + fi_length(left), right);
      string = left;
    }
  }
  memcpy(to, bytes, fi_length(string));
}

/** The bytes of any string. They stay where they are until the next collection. */
static const unsigned char *fi_bytes(Value string) {
  const unsigned char *bytes = fi_flat_bytes(string);
  if (bytes) return bytes;
  Value flat = fi_new_string(fi_length(string));
  unsigned char *copy = (unsigned char *)&fi_field(flat, 1);
  fi_copy_bytes(copy, string);
  fi_field(string, 1) = flat;
  fi_field(string, 2) = fi_int(0);
  return copy;
}

/** One string after another. */
static Value fi_concat(Value left, Value right) {
  if (fi_length(left) == 0) return right;
  if (fi_length(right) == 0) return left;
  size_t length = fi_length(left) + fi_length(right);
  // About where JavaScript engines give up.
  if (length >= (size_t)1 << 29) fi_out_of_memory();
  Value rope = fi_allocate(VALUES, 3);
  fi_field(rope, 0) = fi_int((uint32_t)length);
  fi_field(rope, 1) = left;
  fi_field(rope, 2) = right;
  return rope;
}

/** Whether two strings have the same text. */
static int fi_same_text(Value left, Value right) {
  return fi_length(left) == fi_length(right) && memcmp(fi_bytes(left), fi_bytes(right), fi_length(left)) == 0;
}

/** The sign of the order by UTF-16 code units, in which U+E000 to U+FFFF come after all else. */
static int fi_compare_text(Value left, Value right) {
  const unsigned char *a = fi_bytes(left), *b = fi_bytes(right);
  for (size_t i = 0; i < fi_length(left) && i < fi_length(right); i++) {
    if (a[i] != b[i]) return (a[i] + (a[i] >> 1 == 0xEE >> 1) * 256) - (b[i] + (b[i] >> 1 == 0xEE >> 1) * 256);
  }
  return (fi_length(left) > fi_length(right)) - (fi_length(left) < fi_length(right));
}
