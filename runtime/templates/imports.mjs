{% if link -%}
import { CPError, $Cell, $definitions, $positions } from "./{{ link.shared }}";
{% for library in link.opens -%}
import * as $library{{ loop.index }} from {{ library.url }};
{% endfor %}
const $opens = [
{%- for library in link.opens %}
  { file: {{ library.file }}, signature: {{ library.signature }}, library: $library{{ loop.index }} },
{%- endfor %}
];

{% if link.signature -%}
const $signature = {{ link.signature }};

export { $signature as signature, $opens as opens, {{ link.program }} as define };
{%- else -%}
function {{ link.entry }}() {
  $link($opens);
  return {{ link.program }}();
}

export { CPError };
{%- endif %}

{% endif -%}
