// Compiled from CP by fiplus.
{% for item in support %}
{{ item }}
{% endfor %}
{{ code }}
const $resultType = {{ result_type }};

/** Runs the program and returns its result as a plain JavaScript value. */
export function main() {
  return $run(() => $resultType.plain({{ entry }}()));
}

/** Runs the program and returns its result as CP prints it. */
export function show() {
  return $run(() => $resultType.show({{ entry }}()));
}

{% include "positions.mjs" %}
{% include "script.mjs" -%}
