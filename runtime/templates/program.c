// Compiled by fiplus. To build it: cc -O2 FILE.c -lm

#include <float.h>
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

// The most memory that the heap may take, of which three eighths may be live.
#ifndef FIPLUS_HEAP_MEGABYTES
#define FIPLUS_HEAP_MEGABYTES 4096
#endif

// Define it as 1 to test the collector.
#ifndef FIPLUS_COLLECT_OFTEN
#define FIPLUS_COLLECT_OFTEN 0
#endif

#define SOURCE {{ source }}
#define REGISTERS {{ registers }}
#define LARGEST_RESERVATION {{ largest_reservation }}

typedef uint64_t Value;
typedef void Code(void);

// What the last two bits of a block's header say. The header of one that has moved is its new address.
typedef enum { MOVED, VALUES, BYTES, LITERAL } Kind;

// The places where the program can fail.
const char *const positions[] = {
{%- for position in positions %}
  {{ position }},
{%- endfor %}
  SOURCE,
};

// Support code.
{% for item in support %}
{{ item }}
{% endfor %}
// The program.

{{ data }}
{{ code }}
{% include "main.c" -%}
