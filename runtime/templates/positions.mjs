const $source = {{ source }};
{% if sites %}
/** @type {Record<string, string>} */
const $positions = {
{%- for site in sites %}
  {{ site.name }}: {{ site.position }},
{%- endfor %}
};
{% endif -%}
