// Compiled from CP by fiplus.

{% include "imports.mjs" %}{{ code }}
// Support code, then the places where the library can fail.
{% for item in support %}
{{ item }}
{% endfor %}
{% include "positions.mjs" -%}
