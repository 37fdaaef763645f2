// Compiled from CP by fiplus.

{{ code }}
/** Runs the program and returns its result as a plain JavaScript value. */
export function main() {
  return $run(() => $resultType.plain({{ entry }}()));
}

/** Runs the program and returns its result as CP prints it. */
export function show() {
  return $run(() => $resultType.show({{ entry }}()));
}

// Support code, then the result's type and the places where the program can fail.
{% for item in support %}
{{ item }}
{% endfor %}
const $resultType = {{ result_type }};

{% include "positions.mjs" %}
{% include "script.mjs" -%}
