// The figures, by their numbers in render/web/graph.py. Every value arrives as text: the page does no arithmetic.

const data = JSON.parse(document.getElementById("review:figures").textContent);
const stamp = document.documentElement.dataset.stamp;

export const figureCount = data.printed.length;

export function figure(number) {
  const text = (field) => data.texts[data[field][number]];
  const line = data.line[number];
  return {
    number,
    id: idOf(number),
    label: text("labelStart") + text("labelEnd"),
    printed: data.printed[number],
    plain: data.plain[number] || data.printed[number],
    isCarried: Boolean(data.isCarried[number]),
    kind: text("kind"),
    formula: data.formulas[data.formula[number]],
    operands: data.operands[number] || [],
    source: [data.files[data.file[number]], line && `line ${line}`, text("cell")].filter(Boolean).join(", "),
    note: data.notes[data.note[number]],
    was: earlierValue(number),
  };
}

function idOf(number) {
  return data.texts[data.idStart[number]] + data.texts[data.idEnd[number]];
}

/** How it was printed before the amendment: empty if it is new, and undefined if it has not moved. */
export function earlierValue(number) {
  return data.was[number];
}

/** What a link calls it. One with no id has only its number, which holds for this build alone. */
export function nameOf(number) {
  return idOf(number) || `~${number}.${stamp}`;
}

/** The number of the figure with this name, or undefined. */
export function numberOf(name) {
  const [, unnamed, build] = name.match(/^~(\d+)\.(\w+)$/) ?? [];
  if (unnamed) return build === stamp && Number(unnamed) < figureCount ? Number(unnamed) : undefined;
  const dot = name.lastIndexOf(".") + 1;
  const start = data.texts.indexOf(name.slice(0, dot));
  const end = data.texts.indexOf(name.slice(dot));
  const number = data.idStart.findIndex((own, at) => own === start && data.idEnd[at] === end);
  return name && number >= 0 ? number : undefined;
}

/** The figures that are calculated from this one. */
export function usesOf(number) {
  const uses = [];
  data.operands.forEach((operands, user) => {
    if (operands && operands.includes(number)) uses.push(user);
  });
  return uses;
}
