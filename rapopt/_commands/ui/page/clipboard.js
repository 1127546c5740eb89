// Cells as spreadsheets put them on the clipboard: with tabs between them, and a line for each row.

// A cell is in quotes only if they span the whole of it, so 3" valve needs none.
const CELL = /(?:"([^"]*(?:""[^"]*)*)"|([^\t\n]*))(\t|\n)/gy;

export function cellsIn(text) {
  const lines = text.replace(/\r\n?/g, "\n").replace(/\n*$/, "\n");
  const rows = [[]];
  for (const [, quoted, plain, end] of lines.matchAll(CELL)) {
    rows.at(-1).push(plain ?? quoted.replaceAll('""', '"'));
    if (end === "\n") rows.push([]);
  }
  return rows.slice(0, -1);
}

export function textOf(rows) {
  const quoted = (cell) => (/[\t\n]|^"/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell);
  return rows.map((row) => row.map(quoted).join("\t")).join("\n");
}
