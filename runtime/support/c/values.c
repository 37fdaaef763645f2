// Values and calls.
//
// A value is one word. An address is below 2^48, an integer is 2^48 plus its 32 bits, and a double is 2^49 plus its
// bits. So the collector needs no types: whatever points into the heap is a block.

/** Also a Bool, `()` or a site. */
static inline Value fi_int(uint32_t bits) {
  return (Value)1 << 48 | bits;
}

/** The signed reading of an integer. */
static inline int32_t fi_signed(Value value) {
  return (int32_t)(uint32_t)value;
}

/** The reading for arithmetic that wraps around. */
static inline uint32_t fi_unsigned(Value value) {
  return (uint32_t)value;
}

/** No NaN that hardware makes is large enough to wrap around. */
static inline Value fi_double_bits(uint64_t bits) {
  return bits + ((Value)1 << 49);
}

/** A double as a value. */
static inline Value fi_double(double number) {
  uint64_t bits;
  memcpy(&bits, &number, sizeof bits);
  return fi_double_bits(bits);
}

/** The double in a value. */
static inline double fi_real(Value value) {
  double number;
  value -= (Value)1 << 49;
  memcpy(&number, &value, sizeof number);
  return number;
}

/** Of a block or of code, as a value. */
#define fi_address(pointer) ((Value)(uintptr_t)(pointer))

/** The words of a block. The first is its header. */
#define fi_words(block) ((Value *)(uintptr_t)(block))

/** A word after the header. */
#define fi_field(block, index) (fi_words(block)[(index) + 1])

/** For a block with so many words after the header. The tag is the number of an alternative. */
#define fi_header(kind, tag, size) ((Value)(tag) << 34 | (Value)(size) << 2 | (kind))

/** The number of words after the header. */
static inline size_t fi_size(Value block) {
  return (uint32_t)(fi_words(block)[0] >> 2);
}

/** Which alternative of a sum it is. */
#define fi_tag(block) (fi_words(block)[0] >> 34)

/** As a Bool. */
static inline Value fi_same_block(Value left, Value right) {
  return fi_int(left == right);
}

/** The arguments of the next call, and the variables that live through a collection. */
static Value fi_registers[REGISTERS];

/** What the trampoline runs next. */
static Code *fi_next;

/** A tail call. C need not reuse the frame, so the trampoline makes it. */
#define fi_call(code) do { fi_next = (code); return; } while (0)

/** The code in a value. */
#define fi_code(value) ((Code *)(uintptr_t)(value))

/** Runs code that ends the process. */
static void fi_trampoline(Code *start) {
  for (fi_next = start;;) fi_next();
}
