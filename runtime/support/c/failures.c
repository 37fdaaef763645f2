// Failing, with the words and the exit status of a JavaScript module.

/** Ends the program. */
static _Noreturn void fi_stop(const char *position, const char *what) {
  fflush(stdout);
  fprintf(stderr, "error: %s: %s\n", position, what);
  exit(3);
}

/** Ends the program at a site. */
static _Noreturn void fi_fail(Value site, const char *what) {
  fi_stop(positions[fi_signed(site)], what);
}

/** Pending calls are on the heap too, so endless recursion ends here. */
static _Noreturn void fi_out_of_memory(void) {
  fi_stop(SOURCE, "out of memory (the data is too large, or calls are nested too deeply)");
}

/** Memory from the system. */
static void *fi_memory(size_t bytes) {
  void *memory = malloc(bytes);
  if (!memory) fi_out_of_memory();
  return memory;
}
