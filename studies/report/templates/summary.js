const body = document.querySelector("#summary tbody");
document.querySelectorAll("#summary thead th").forEach((heading, column) => {
  let direction = -1;
  heading.addEventListener("click", () => {
    direction = -direction;
    const keyed = [...body.rows].map((row) => {
      const cell = row.cells[column];
      return [cell.dataset.value ? Number(cell.dataset.value) : cell.textContent, row];
    });
    const order = new Intl.Collator(undefined, { numeric: true }).compare;
    keyed.sort(([a], [b]) => direction * (typeof a === "number" ? a - b : order(a, b)));
    body.replaceChildren(...keyed.map(([, row]) => row));
  });
});
document.querySelector("#filter")?.addEventListener("input", (event) => {
  const wanted = event.target.value.toLowerCase();
  for (const row of body.rows) row.hidden = !row.textContent.toLowerCase().includes(wanted);
});
