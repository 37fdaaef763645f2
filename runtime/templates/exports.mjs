
// The definitions run now, and the result when it is first asked for.
const [$delayed, ...$exported] = $run({% if link %}{{ link.entry }}{% else %}program{% endif %});
const $result = () => $force($delayed)[0];
{% for each in exports %}
const {{ each.local }} = {{ each.crossing }}.toJs($exported[{{ loop.index0 }}], {{ each.quoted }});
export { {{ each.local }} as {{ each.name }} };
{% endfor -%}
