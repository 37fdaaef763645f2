// Compiled from CP by fiplus.
{% for each in exports %}
{% if each.local == each.name -%}
export declare {{ each.declaration }};
{%- else -%}
declare {{ each.declaration }};
export { {{ each.local }} as {{ each.name }} };
{%- endif %}
{% endfor %}
{%- if has_main %}
/** Runs the program and returns its result as a plain JavaScript value. */
export declare function main(): unknown;
{% endif %}
{%- if has_show %}
/** Runs the program and returns its result as CP prints it. */
export declare function show(): string;
{% endif %}
/** A failure of the CP program. The message starts with its place in the source. */
export declare class CPError extends Error {
  printed: string;
}
