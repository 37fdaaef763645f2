// Written by fiplus: what the modules in this folder must have only one of.
{% for item in support %}
{{ item }}
{% endfor %}
/** @type {Record<string, string>} */
const $positions = {};

export { $Cell, $definitions, $positions };
