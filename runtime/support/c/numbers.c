// The arithmetic that C has no operator for, and numbers as JavaScript writes them.

/** The Euclidean remainder, which is never negative. */
static inline Value fi_remainder(Value left, Value right, Value site) {
  int32_t a = fi_signed(left), b = fi_signed(right);
  if (b == 0) fi_fail(site, "division by zero");
  // The least integer has no quotient by -1.
  int32_t rest = b == -1 ? 0 : a % b;
  return fi_int(rest >= 0 ? (uint32_t)rest : b > 0 ? (uint32_t)rest + (uint32_t)b : (uint32_t)rest - (uint32_t)b);
}

/** Euclidean division. */
static inline Value fi_divide(Value left, Value right, Value site) {
  int32_t a = fi_signed(left), b = fi_signed(right);
  if (b == 0) fi_fail(site, "division by zero");
  if (b == -1) return fi_int(0u - (uint32_t)a);
  return fi_int((uint32_t)(a / b - (a % b >= 0 ? 0 : b > 0 ? 1 : -1)));
}

/** Flips the sign, also of zero. */
static inline Value fi_negate(Value number) {
  return fi_double_bits((number - fi_double_bits(0)) ^ (Value)1 << 63);
}

/** As a string. */
static Value fi_int_to_string(Value number) {
  char text[16];
  snprintf(text, sizeof text, "%ld", (long)fi_signed(number));
  return fi_string(text);
}

/** As a string. */
static Value fi_bool_to_string(Value truth) {
  return fi_string(fi_signed(truth) ? "true" : "false");
}

/** The fewest digits that, times ten to the exponent, read back as this positive number. */
static unsigned long long fi_shortest(double number, int *exponent) {
  char text[48];
  // Fifteen digits always survive in a normal double, so fewer would show as trailing zeros.
  for (int count = number < DBL_MIN ? 1 : 15;; count++) {
    unsigned long long nearest = 0;
    snprintf(text, sizeof text, "%.*e", count - 1, number);
    const char *at = text;
    for (; *at != 'e'; at++) {
      if (*at != '.') nearest = nearest * 10 + (unsigned)(*at - '0');
    }
    *exponent = atoi(at + 1) - (count - 1);
    // A power of two has more room above than below, so the next may fit where the nearest does not.
    for (unsigned long long digits = nearest; digits <= nearest + 1; digits++) {
      snprintf(text, sizeof text, "%llue%d", digits, *exponent);
      if (count < 17 && strtod(text, NULL) != number) continue;
      for (; digits % 10 == 0; digits /= 10) ++*exponent;
      return digits;
    }
  }
}

/** As JavaScript writes it, but a whole number ends in `.0`. */
static Value fi_double_to_string(Value value) {
  static const char zeros[] = "000000000000000000000";
  double number = fi_real(value);
  if (number != number) return fi_string("NaN");
  if (number == 0) return fi_string("0.0");
  if (fabs(number) > DBL_MAX) return fi_string(number < 0 ? "-Infinity" : "Infinity");
  char digits[24], text[96];
  const char *sign = number < 0 ? "-" : "";
  int exponent;
  int count = snprintf(digits, sizeof digits, "%llu", fi_shortest(fabs(number), &exponent));
  int point = count + exponent;
  if (point > 21 || point <= -6) {
    snprintf(text, sizeof text, "%s%c%s%se%+d", sign, digits[0], count > 1 ? "." : "", digits + 1, point - 1);
  } else if (exponent >= 0) {
    snprintf(text, sizeof text, "%s%s%.*s.0", sign, digits, exponent, zeros);
  } else if (point > 0) {
    snprintf(text, sizeof text, "%s%.*s.%s", sign, point, digits, digits + point);
  } else {
    snprintf(text, sizeof text, "%s0.%.*s%s", sign, -point, zeros, digits);
  }
  return fi_string(text);
}
