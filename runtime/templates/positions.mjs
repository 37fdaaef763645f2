const $source = {{ source }};
{% if sites %}
{% if link %}Object.assign($positions, {% else %}/** @type {Record<string, string>} */
const $positions = {% endif %}{
{%- for site in sites %}
  {{ site.name }}: {{ site.position }},
{%- endfor %}
}{% if link %}){% endif %};
{% endif -%}
