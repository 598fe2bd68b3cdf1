const grade = data.lender_grade;
const gradeName = grade?.column === 'grade' ? 'Grade' : 'Sub-grade';
const dotted = {silent: true, symbol: 'none', color: '#8d97a5', lineStyle: {width: 1, type: 'dotted'}};

Page.subtitle(`The model at ${data.model}, judged on ${count(data.loans)} loans that have ended.`);

/** Predicted against observed. */
function calibration(title, groups) {
  const axis = name => ({type: 'value', name, min: 0, axisLabel: {formatter: roundPercent}});
  const rows = groups.map(group => [group.predicted, group.observed, group.loans]);
  const end = groups.at(-1).predicted;
  return {
    title, rows,
    unit: 'Observed default rate, by tenth of predicted risk',
    note: 'On the dotted line, predictions come true.',
    columns: [['Predicted', percent], ['Observed', percent], ['Loans', count]],
    option: {
      tooltip: {trigger: 'item'}, xAxis: axis('Predicted'), yAxis: axis(''),
      series: [
        {type: 'line', symbolSize: 6, data: rows.map(row => row.slice(0, 2))},
        {type: 'line', ...dotted, data: [[0, 0], [end, end]]},
      ],
    },
  };
}

const result = Page.section('Result', 'AUC is the chance that a defaulted loan ranks above a paid one. '
  + 'KS is the widest gap between the shares of each that one threshold flags.');
const ranking = figures => `95%: ${interval(figures.auc_interval)}; KS ${three(figures.ks)}`;
Page.tiles(result, [
  {label: "The model's AUC", value: three(data.auc), note: ranking(data)},
  ...(grade ? [{label: `${gradeName}'s AUC`, value: three(grade.auc), note: ranking(grade)}] : []),
  {label: 'Predicted defaults', value: percent(data.mean_predicted), note: `${percent(data.default_rate)} observed`},
  {label: 'Shift of the score', value: three(data.score_stability?.psi), note: 'PSI; above 0.25 is large'},
]);
Page.notes(result, {title: 'Warnings', items: data.warnings});
Page.chart(result, calibration('Calibration', data.calibration));
Page.table(result, {
  title: 'Rows read', note: 'Only defaulted and paid loans are judged.',
  columns: ['Outcome', ['Rows', count]],
  rows: Object.entries(data.outcomes).map(([outcome, rows]) => [outcome.replaceAll('_', ' '), rows]),
});

const vintages = Page.section('Vintages', 'The loans by year of issue. A model has aged when its AUC '
  + "falls behind the grade's, or its predictions drift from what happened.");
Page.table(vintages, {
  title: 'Each vintage', wide: true,
  note: "Intervals are DeLong's, at 95%. An AUC needs five loans of each outcome.",
  columns: ['Vintage', ['Loans', count], ["Model's AUC", three], ['Interval', interval], ['KS', three],
    [`${gradeName}'s AUC`, three], ['Interval', interval], ['KS', three],
    ['Predicted', percent], ['Defaulted', percent]],
  rows: data.vintages.map(({lender_grade: own, ...v}) => [v.vintage, v.loans, v.auc, v.auc_interval, v.ks,
    own?.auc, own?.auc_interval, own?.ks, v.mean_predicted, v.default_rate]),
});
data.vintages.filter(v => v.auc !== undefined && data.vintages.length > 1).forEach(v =>
  Page.chart(vintages, calibration(`Calibration, ${v.vintage}`, v.calibration)));

const shifts = Page.section('Shifts', data.stability
  ? 'How these loans, the open ones included, differ from those that the model was trained on.'
  : 'This model has no record of its training loans to compare these with.');
if (data.score_stability) {
  const rows = data.score_stability.bins.map(bin => [percent(bin.risk_from), bin.training_share, bin.share]);
  const names = ['Training loans', 'These loans'];
  Page.chart(shifts, {
    title: 'The score', unit: 'Share of loans in each range of predicted risk', rows,
    columns: ['Risk from', ...names.map(name => [name, percent])],
    option: {
      legend: {},
      xAxis: {name: 'Risk from', data: rows.map(row => row[0])},
      yAxis: {axisLabel: {formatter: roundPercent}},
      series: names.map((name, i) => ({name, type: 'bar', data: rows.map(row => row[i + 1])})),
    },
  });
}
if (data.stability) {
  bars(shifts, {
    title: 'The features', unit: 'Population stability index (PSI) of each feature',
    note: 'Below 0.1 is stable; above 0.25 is a large shift.', column: ['PSI', three],
    values: Object.fromEntries(Object.entries(data.stability).map(([feature, {psi}]) => [feature, psi])),
  });
}
