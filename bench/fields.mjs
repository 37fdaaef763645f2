// Baseline for fields.lml.
const size = 60000;

function weight(item) {
  return item.weight;
}

function total(items) {
  let sum = 0;
  for (let i = 0; i < items.length; i++) sum = (sum + weight(items[i])) | 0;
  return sum;
}

function tabulate(make, n) {
  const made = [];
  for (let i = 0; i < n; i++) made.push(make(i));
  return made;
}

export function main() {
  const letters = tabulate(i => ({ weight: i % 7, zone: i % 3 }), 1000);
  const parcels = tabulate(i => ({ fragile: i % 5 === 0, weight: i % 31, zone: i % 4 }), 1000);
  const pallets = tabulate(i => ({ code: String(i), height: i % 9, stacked: i % 2 === 0, weight: i }), 1000);
  let sum = 0;
  for (let day = 0; day < size; day++) {
    sum = (Math.imul(sum, 31) + total(letters) + total(parcels) + total(pallets)) | 0;
  }
  return sum;
}
