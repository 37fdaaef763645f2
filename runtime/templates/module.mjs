// Compiled by fiplus.

{% include "imports.mjs" %}{{ code }}
/** Runs the program and returns its result as a plain JavaScript value. */
{% if has_main %}export {% endif %}function main() {
  return $run(() => $resultType.plain({{ entry }}()));
}

/** Runs the program and returns its result as CP prints it. */
{% if has_show %}export {% endif %}function show() {
  return $run(() => $resultType.show({{ entry }}()));
}

// Support code, then the result's type and the places where the program can fail.
{% for item in support %}
{{ item }}
{% endfor %}
const $resultType = {{ result_type }};

{% include "positions.mjs" %}{% if exports %}{% include "exports.mjs" %}{% endif %}
{% include "script.mjs" -%}
