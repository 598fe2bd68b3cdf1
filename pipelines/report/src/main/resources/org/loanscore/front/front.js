// The month on one screen: how much, how sure, and why it differs from last month.

const {el, colors} = Page;
const {count, money, compactMoney, percent} = Page.format;
const {this_month: now, last_month: last, bridge, checks, files} = Page.data;

const month = text => new Date(`${text}-01T00:00Z`)
  .toLocaleDateString('en-US', {month: 'short', year: 'numeric', timeZone: 'UTC'});
const known = Number.isFinite;
const signed = (format, value) => `${value > 0 ? '+' : value < 0 ? '−' : ''}${format(Math.abs(value))}`;
const range = figures => `${compactMoney(figures.expected_loss_low)}–${compactMoney(figures.expected_loss_high)}`;

document.body.classList.add('one-screen');
const inputs = Page.data.inputs.map(file => file.split('/').pop());
Page.subtitle([now.month && month(now.month), inputs[0] + (inputs.length > 1 ? ` and ${inputs.length - 1} more` : '')]
  .filter(Boolean).join(' · '));
const LINKS = {losses: 'Losses and returns', report: 'Portfolio report', workbook: 'Workbook'};
document.querySelector('nav').append(...Object.entries(files).map(([name, href]) => el('a', {href}, LINKS[name])));

const grid = el('div', {class: 'grid'});
document.querySelector('main').append(grid);

function tile(label, field, format, change = format) {
  const before = last?.[field];
  const moved = change && known(now[field]) ? `${signed(change, now[field] - before)} from ` : '';
  return {label, value: format(now[field]), note: known(before) && `${moved}${format(before)} in ${month(last.month)}`};
}

Page.tiles(grid, [
  tile('Open balance', 'balance', compactMoney),
  tile('Late, of that balance', 'late_share', percent, null),
  tile('Net loss so far', 'net_loss', compactMoney),
  tile('Reserve: expected loss to come', 'expected_loss', compactMoney),
  known(now.expected_loss) && {label: 'Its 80% range', value: range(now),
    note: known(last?.expected_loss) && `${range(last)} in ${month(last.month)}`},
].filter(Boolean));

const LINES = {
  new_loans: 'New loans', paid_off: 'Paid off', charged_off: 'Charged off', left_the_book: 'Left the book',
  ageing: 'Ageing', status: 'Status', re_estimation: 'New estimate',
};

/** Each line as a bar from one level of the reserve to the next. */
function steps() {
  let level = 0;
  return bridge.lines.map(({line, amount}) => {
    const total = !(line in LINES);
    const from = total ? amount : level;
    level = total ? amount : level + amount;
    const name = LINES[line] ?? month((line === 'opening' ? last : now).month);
    return {name, amount, total, low: Math.min(from, level), high: Math.max(from, level)};
  });
}

function waterfall() {
  const bars = steps();
  const [low, high] = [Math.min(...bars.map(bar => bar.low)), Math.max(...bars.map(bar => bar.high))];
  // A month's moves are small beside the reserve, so the axis starts just below them.
  const unit = 10 ** Math.floor(Math.log10(Math.max(high - low, 1)));
  const floor = Math.max(0, Math.floor((low - (high - low) / 3) / unit) * unit);
  const text = bar => (bar.total ? compactMoney(bar.amount) : signed(compactMoney, bar.amount));
  const released = -bridge.lines.find(each => each.line === 'charged_off').amount;
  const closing = bridge.lines.at(-1).amount;
  return {
    unit: floor > 0 ? `Dollars; the bars start at ${money(floor)}` : 'Dollars',
    rows: bars.map(bar => [bar.name, bar.amount]),
    note: `Loans charged off in the month lost ${money(bridge.charged_off_net_loss)}, against ${money(released)} `
      + 'reserved for them. Ageing is a month of repayments; Status is loans falling late or catching up; '
      + 'New estimate is the change in the chances.'
      + (Math.abs(closing - now.expected_loss) >= 1 ? ` It leaves out ${money(now.expected_loss - closing)} for loans that this month of the history lacks.` : ''),
    option: {
      grid: {top: 24},
      xAxis: {type: 'category', data: bars.map(bar => bar.name.replace(/ (?=\S+$)/, '\n')),
        axisLabel: {interval: 0, hideOverlap: false, lineHeight: 14, fontSize: innerWidth < 600 ? 8 : 12}},
      yAxis: {type: 'value', min: floor, max: Math.max(high, floor + 1), show: false, axisLabel: {show: false}},
      tooltip: {axisPointer: {type: 'shadow'}},
      series: [
        {type: 'bar', stack: 'level', color: 'transparent', data: bars.map(bar => (bar.total ? 0 : bar.low))},
        {type: 'bar', stack: 'level', barMinHeight: 1,
          label: {show: true, position: 'top', color: '#17212e', fontSize: innerWidth < 600 ? 8 : 12,
            formatter: point => text(bars[point.dataIndex])},
          data: bars.map(bar => ({
            value: bar.total ? bar.amount : bar.high - bar.low,
            itemStyle: {color: bar.total ? colors[0] : bar.amount > 0 ? colors[5] : colors[4]},
          }))},
      ],
    },
  };
}

Page.chart(grid, {
  title: 'Why the reserve moved', height: 310, columns: ['Line', ['Amount', money]], rows: [],
  empty: last ? 'This needs the reserves of this month and of the month just before it, each kept by loanscore run.'
    : 'No earlier month is kept. From the next month on, this shows what changed the reserve.',
  ...(bridge && waterfall()),
});

const side = el('div', {class: 'side'});
grid.append(side);

Page.table(side, {
  title: 'Scenarios', unit: 'Your own assumptions, not forecasts',
  columns: ['Scenario', ['Reserve', money], ['Change', change => (change ? signed(percent, change) : '')]],
  rows: Page.data.scenarios.length === 0 ? [] : [{...now, name: 'As estimated'}, ...Page.data.scenarios]
    .map(each => [each.name, each.expected_loss, each.expected_loss / now.expected_loss - 1]),
});

function lateChances() {
  const measured = Page.data.late_chances_measured ?? [];
  return Object.keys(Page.data.late_chances ?? {}).length > 0 && 'The chance that a late loan catches up '
    + (measured.length > 0 ? `is measured from the kept months for ${measured.join(', ')}.`
      : 'is assumed, until the kept months show enough late loans.');
}

Page.notes(side, {
  title: 'The reserve',
  items: [
    now.balance > 0 && known(now.expected_loss) && `It is ${percent(now.expected_loss / now.balance)} of the balance, `
      + `and ${compactMoney(now.expected_loss_12m)} of it falls in the next twelve months.`,
    lateChances(),
  ].filter(Boolean),
});

const found = counts => Object.entries(counts).filter(([, rows]) => rows > 0).sort((a, b) => b[1] - a[1])
  .map(([name, rows]) => `${count(rows)} ${name}`).join(', ');
Page.notes(side, {
  title: 'What the checks found',
  items: [
    found(checks.outcomes) ? `Of ${count(checks.rows)} rows: ${found(checks.outcomes).replaceAll('_', ' ')}.`
      : `All ${count(checks.rows)} rows could be read.`,
    found(checks.rules) && `Rows that broke a rule: ${found(checks.rules)}.`,
    ...(checks.warnings.length > 0 ? checks.warnings : ['No warnings.']),
  ].filter(Boolean),
});
