// Arrays, which are blocks of their elements.

/** Ends the program. */
static _Noreturn void fi_out_of_range(Value array, Value index, Value site) {
  char what[96];
  snprintf(what, sizeof what, "index %ld is out of range for an array of length %ld", (long)fi_signed(index),
           (long)fi_size(array));
  fi_fail(site, what);
}

/** Where an element is. */
static inline Value *fi_element(Value array, Value index, Value site) {
  if ((uint32_t)index >= fi_size(array)) fi_out_of_range(array, index, site);
  return &fi_field(array, (size_t)(uint32_t)index);
}

/** A new array with the elements of both. */
static Value fi_append(Value left, Value right) {
  size_t first = fi_size(left), second = fi_size(right);
  if (first + second > INT32_MAX) fi_out_of_memory();
  Value both = fi_allocate(VALUES, first + second);
  memcpy(fi_words(both) + 1, fi_words(left) + 1, first * sizeof(Value));
  memcpy(fi_words(both) + 1 + first, fi_words(right) + 1, second * sizeof(Value));
  return both;
}

/** An array that holds the value so many times, if that is positive. */
static Value fi_replicate(Value count, Value value) {
  size_t size = fi_signed(count) > 0 ? (size_t)fi_signed(count) : 0;
  Value array = fi_allocate(VALUES, size);
  for (size_t i = 0; i < size; i++) fi_field(array, i) = value;
  return array;
}
