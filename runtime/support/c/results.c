// Writing lines and results.

/** Writes a string as it is. */
static void fi_write(Value string) {
  fwrite(fi_bytes(string), 1, fi_length(string), stdout);
}

/** Writes a string as a line, and gives `()`. */
static Value fi_print(Value string) {
  fi_write(string);
  putchar('\n');
  return fi_int(0);
}

/** Writes a string in quotes, with CP's escapes. */
static void fi_write_quoted(Value string) {
  const unsigned char *at = fi_bytes(string), *end = at + fi_length(string);
  putchar('"');
  for (; at < end; at++) {
    if (*at == '"' || *at == '\\') printf("\\%c", *at);
    else if (*at >= '\a' && *at <= '\r') printf("\\%c", "abtnvfr"[*at - '\a']);
    else if (*at >= ' ' && *at != 127) putchar(*at);
    else printf("\\%d%s", *at, at + 1 < end && at[1] >= '0' && at[1] <= '9' ? "\\&" : "");
  }
  putchar('"');
}

/** Writes each element as the function does. */
static void fi_write_array(Value array, void write_element(Value)) {
  putchar('[');
  for (size_t i = 0; i < fi_size(array); i++) {
    if (i > 0) fputs("; ", stdout);
    write_element(fi_field(array, i));
  }
  putchar(']');
}

/** Ends the result's line, and the program. */
static _Noreturn void fi_halt(void) {
  putchar('\n');
  if (fflush(stdout) != 0 || ferror(stdout)) fi_stop(SOURCE, "the result could not be written");
  exit(0);
}
