// Descriptions of a result's type. Each says how CP prints a value, and what plain JavaScript value it is.

/** @typedef {{ show(value: any): string, plain(value: any): any, label?: string, isApplied?(value: any): boolean }} $Type */

/** @type {$Type} */
const $intOrBool = { show: String, plain: (value) => value };

/** @type {$Type} */
const $double = { show: $doubleToString, plain: (value) => value };

/** @type {$Type} */
const $string = {
  show(/** @type {string} */ text) {
    const escaped = text.replace(/["\\\0-\x1f\x7f]/g, (character, at) => {
      const short = '"\\abtnvfr'['"\\\x07\b\t\n\v\f\r'.indexOf(character)];
      return "\\" + (short ?? character.charCodeAt(0) + (/\d/.test(text.charAt(at + 1)) ? "\\&" : ""));
    });
    return `"${escaped}"`;
  },
  plain: (value) => value,
};

/** @type {$Type} */
const $unit = { show: () => "()", plain: () => null };

/** @type {$Type} */
const $top = { show: () => "{}", plain: () => ({}) };

/** @type {(text: string) => $Type} */
function $opaque(text) {
  return { show: () => text, plain: () => text };
}

/** @type {(element: $Type) => $Type} */
function $array(element) {
  return {
    show: (values) => `[${values.map(element.show).join("; ")}]`,
    plain: (values) => values.map(element.plain),
  };
}

/** @type {(label: string, field: $Type) => $Type} */
function $record(label, field) {
  return {
    show: (value) => `{ ${label} = ${field.show(value)} }`,
    plain: (value) => ({ [label]: field.plain(value) }),
    label,
  };
}

/** @type {(...sides: $Type[]) => $Type} */
function $union(...sides) {
  return { show: ([side, value]) => sides[side].show(value), plain: ([side, value]) => sides[side].plain(value) };
}

/**
 * Records with different labels make one object; any other intersection is the array of its components.
 * @type {(layout: string, parts: $Type[]) => $Type}
 */
function $intersection(layout, parts) {
  const labels = new Set(parts.map((part) => part.label));
  const isObject = labels.size === parts.length && !labels.has(undefined);
  return {
    show: (values) => layout.split("_").map((text, i) => text + (parts[i]?.show(values[i]) ?? "")).join(""),
    plain(values) {
      const plain = parts.map((part, i) => part.plain(values[i]));
      return isObject ? Object.fromEntries(plain.flatMap(Object.entries)) : parts.length > 1 ? plain : plain[0];
    },
  };
}

/** @type {(items: $Type[]) => $Type} */
function $tuple(items) {
  return {
    show: (values) => `(${items.map((item, i) => item.show(values[i])).join(", ")})`,
    plain: (values) => items.map((item, i) => item.plain(values[i])),
  };
}

/**
 * A record that is stored as an array, in the order of its labels.
 * @type {(fields: [string, $Type][]) => $Type}
 */
function $fields(fields) {
  return {
    show: (values) => `{ ${fields.map(([label, field], i) => `${label} = ${field.show(values[i])}`).join("; ")} }`,
    plain: (values) => Object.fromEntries(fields.map(([label, field], i) => [label, field.plain(values[i])])),
  };
}

/**
 * A variant is the offset of its tag and its payload. A tag with no type here carries `()`.
 * @type {(tags: [string, $Type?][]) => $Type}
 */
function $variant(tags) {
  return {
    show([offset, value]) {
      const [tag, payload] = tags[offset];
      if (!payload) return tag;
      const text = payload.show(value);
      return payload.isApplied?.(value) || text[0] === "-" ? `${tag} (${text})` : `${tag} ${text}`;
    },
    plain: ([offset, value]) => ({ tag: tags[offset][0], value: tags[offset][1]?.plain(value) ?? null }),
    isApplied: ([offset]) => tags[offset].length > 1,
  };
}
