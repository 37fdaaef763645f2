// A module with exports outlives its failures, so these take the place of the helpers with the same names.

/**
 * A lazy field that fails runs again when it is next read.
 * @type {(cell: any) => any}
 */
function $compute(cell) {
  const compute = cell.compute;
  if (compute === undefined) $fail(cell.value, "this lazy field needs its own value");
  cell.compute = undefined;
  try {
    cell.value = compute();
  } catch (error) {
    cell.compute = compute;
    throw error;
  }
  cell.compute = null;
  return cell.value;
}
