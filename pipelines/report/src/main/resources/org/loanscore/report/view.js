// The figures, the filters that choose among them, and sections that leave out what they cannot show.

/** Undoes ReportPage's packing of lists. */
function unpack(node) {
  if (node === null || typeof node !== 'object' || Array.isArray(node)) return node;
  const object = entries => Object.fromEntries(entries.map(([name, value]) => [name, unpack(value)]));
  return node.$rows
    ? node.$rows.map(row => object(node.$names.map((name, i) => [name, row[i]])))
    : object(Object.entries(node));
}

const report = unpack(Page.data);
const NO_LOANS = {loans: 0, amount: 0, amount_histogram: [], rate_histogram: [], by: {}};
const AMOUNT = report.amount_column;
const AMOUNT_NAME = AMOUNT === 'funded_amnt' ? 'Amount funded' : 'Amount requested';

/** The figures of the loans that the filters let through. */
let view = report;

const groups = dimension => view.by[dimension] ?? [];
const isNamed = group => !['(missing)', '(others)'].includes(group.name);
const sum = (items, field) => items.reduce((total, item) => total + item[field], 0);
const descending = (items, field) => [...items].sort((a, b) => (b[field] ?? -1) - (a[field] ?? -1));
const monthName = text => new Date(`${text}-01T00:00Z`)
  .toLocaleDateString('en-US', {month: 'short', year: 'numeric', timeZone: 'UTC'});
const hasColumn = column => report.inputs.some(input => !input.absent_columns.includes(column));

/** A section whose charts each name the source columns that they need. */
function section(title, intro) {
  const grid = Page.section(title, intro);
  const absent = new Set();
  const leftOut = [];
  Page.notes(grid, () => ({
    title: 'Not shown',
    items: leftOut.length === 0 ? [] : [
      `The input has no ${[...absent].join(', ')}, so these are left out: ${leftOut.join('; ')}.`],
  }));
  function chart(name, columns, describe) {
    const lacking = columns.filter(column => !hasColumn(column));
    lacking.forEach(column => absent.add(column));
    if (lacking.length > 0) leftOut.push(name);
    else Page.chart(grid, () => ({title: name, empty: 'No loans to show here.', ...describe()}));
  }
  return {grid, chart};
}

function addFilters() {
  const select = (field, label) => {
    const values = [...new Set(report.filtered.map(part => part[field]))].filter(Boolean);
    const menu = el('select', {id: `filter-${field}`, autocomplete: 'off'},
      el('option', {value: ''}, 'All'), values.map(value => el('option', {value}, value)));
    if (values.length > 0) Page.controls.append(el('label', {}, `${label} `, menu));
    return menu;
  };
  const year = select('year', 'Issue year');
  const grade = select('grade', 'Grade');
  const chosen = el('span', {role: 'status'}, `${count(view.loans)} loans`);
  Page.controls.append(chosen);
  year.onchange = grade.onchange = () => {
    const matches = part => (part.year ?? '') === year.value && (part.grade ?? '') === grade.value;
    view = year.value || grade.value ? report.filtered.find(matches) ?? NO_LOANS : report;
    chosen.textContent = `${count(view.loans)} loans`;
    Page.redraw();
  };
}

const files = report.inputs.map(input => input.file.split('/').pop());
Page.subtitle((report.as_of ? `As of ${monthName(report.as_of)} · ` : '')
  + files.slice(0, 5).join(', ') + (files.length > 5 ? ` and ${files.length - 5} more files` : ''));
Page.related('Losses and returns', '../losses/index.html', 'losses');
addFilters();
