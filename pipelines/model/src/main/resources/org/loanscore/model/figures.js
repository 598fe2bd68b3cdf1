// What the pages of train and evaluate share.
const {data, format, colors} = Page;
const {count, percent, roundPercent, compactMoney} = format;
const three = format.fixed(3);
const interval = range => (range ? `${three(range[0])} to ${three(range[1])}` : '–');

/** Horizontal bars, largest first. */
function bars(parent, {title, unit, note, column, values}) {
  const rows = Object.entries(values).sort((a, b) => b[1] - a[1]);
  Page.chart(parent, {
    title, unit, note, rows, height: 60 + 20 * rows.length,
    columns: ['Feature', column],
    option: {
      grid: {left: 24},
      xAxis: {type: 'value', axisLabel: {formatter: column[1]}},
      yAxis: {type: 'category', inverse: true, data: rows.map(row => row[0])},
      series: [{type: 'bar', data: rows.map(row => row[1])}],
    },
  });
}
