const four = format.fixed(4);
const settings = model => Object.entries(model.settings).map(pair => pair.join(' ')).join(', ');

const {training, test} = data.split;
const benchmark = data.sub_grade;
const tested = benchmark ? [...data.models, benchmark] : data.models;
const winner = data.models.find(model => model.name === data.winner);
const testLoans = data.split.test_from ? `issued from ${data.split.test_from}` : 'drawn at random';
const withGrade = data.with_sub_grade;
const sampled = data.sample.training < training.loans ? `a sample of ${count(data.sample.training)} of ` : '';

Page.subtitle(
  `Trained on ${sampled}${count(training.loans)} loans; tested on ${count(test.loans)} ${testLoans}.`);

/** A chart with a line for each model. `columns` follow the model's name; the first two are x and y. */
function curves({title, unit, note, columns, pointsOf, diagonal, max, models = tested}) {
  const rowsOf = models.map(model => pointsOf(model).map(point => [model.title, ...point]));
  const axis = ([name]) => ({type: 'value', name, min: 0, max, axisLabel: {formatter: roundPercent}});
  const series = models.map((model, i) => ({
    name: model.title,
    type: 'line',
    color: model === benchmark ? colors.at(-1) : colors[tested.indexOf(model)],
    lineStyle: {width: model === winner ? 3 : 1.5, type: model === benchmark ? 'dashed' : 'solid'},
    symbolSize: rowsOf[i].length > 12 ? 2 : 6,
    data: rowsOf[i].map(row => row.slice(1, 3)),
  }));
  if (diagonal) {
    const lineStyle = {width: 1, type: 'dotted'};
    const ends = [[0, 0], [diagonal, diagonal]];
    series.push({type: 'line', silent: true, symbol: 'none', color: '#8d97a5', lineStyle, data: ends});
  }
  return {
    title, unit, note, height: 380,
    columns: ['Model', ...columns],
    rows: rowsOf.flat(),
    rowOf: point => rowsOf[point.seriesIndex]?.[point.dataIndex],
    option: {
      legend: {}, grid: {top: 76}, tooltip: {trigger: 'item'},
      xAxis: axis(columns[0]), yAxis: {...axis(columns[1]), name: ''}, series,
    },
  };
}

/** Predicted against observed. `figuresOf` gives a model's figures on the loans in question. */
function calibration(title, models, figuresOf) {
  return curves({
    title, models,
    unit: 'Observed default rate, by tenth of predicted risk',
    note: 'On the dotted line, predictions come true.',
    diagonal: Math.max(...models.flatMap(m => figuresOf(m).calibration.map(group => group.predicted))),
    columns: [['Predicted', percent], ['Observed', percent], ['Loans', count]],
    pointsOf: m => figuresOf(m).calibration.map(group => [group.predicted, group.observed, group.loans]),
  });
}

const result = Page.section('Result',
  'The winner has the best cross-validated AUC on the training loans; the test loans had no part in '
  + `choosing it. It was then refitted on all ${count(data.refitted_on_loans)} loans. `
  + 'The figures here are from before that refit.');
Page.tiles(result, [
  {label: 'Winner', value: winner.title, note: settings(winner)},
  {label: 'Its test AUC', value: three(winner.auc), note: `95%: ${interval(winner.auc_interval)}`},
  {label: "Lending Club's sub-grade", value: three(benchmark?.auc), note: 'AUC on the same loans'},
  ...(withGrade ? [{
    label: 'Winner with sub-grade', value: three(withGrade.auc),
    note: `AUC; a gain of ${interval(withGrade.auc_gain_interval)}`,
  }] : []),
  {label: 'Predicted defaults', value: percent(winner.mean_predicted), note: `${percent(test.default_rate)} observed`},
]);
Page.notes(result, {title: 'Warnings', items: data.warnings});
Page.notes(result, {title: 'Which loans', items: [
  data.loans.too_young > 0 && `${count(data.loans.too_young)} ended loans were left out of training, as they `
    + `had not run their term by ${data.loans.as_of}. Young loans that end early are no fair sample.`,
  data.loans.used === 'ended' && 'Every loan that has ended is used, however young.',
  sampled && `The models were tuned and fitted on ${sampled}the ${count(training.loans)} training loans, `
    + `drawn with seed ${data.seed}. Every test loan counts in the figures.`,
  data.sample.refit < data.refitted_on_loans && 'The saved models were fitted on all '
    + `${count(data.refitted_on_loans)} loans, and calibrated on a sample of ${count(data.sample.refit)}.`,
].filter(Boolean)});
Page.table(result, {
  title: 'Models on the test loans', wide: true,
  note: 'AUC is the chance that a defaulted loan ranks above a paid one. Intervals are DeLong\'s, at 95%. '
    + 'A lower Brier score is better. PSI compares training and test scores: above 0.25 is a large shift.',
  columns: ['Model', ['CV AUC', three], ['Test AUC', three], ['Interval', interval],
    ['Gain over sub-grade', interval], ['KS', three], ['Average precision', three], ['Brier', four],
    ['Mean risk', percent], ['PSI', three]],
  rows: tested.map(m => [m.title, m.validation_auc, m.auc, m.auc_interval, m.auc_gain_interval, m.ks,
    m.average_precision, m.brier, m.mean_predicted, m.psi]),
});

const rivals = benchmark ? [winner, benchmark] : [winner];
const vintages = Page.section('Vintages',
  'The test loans by year of issue. What holds in one year need not hold in the next.');
Page.table(vintages, {
  title: 'Each test vintage', wide: true, unit: `The winner: ${winner.title}`,
  note: '"Given the sub-grade" is the winner trained again with it as a feature. '
    + 'An AUC needs five loans of each outcome.',
  columns: ['Vintage', ['Loans', count], ["Winner's AUC", three], ['Interval', interval],
    ["Sub-grade's AUC", three], ['Interval', interval], ['Given the sub-grade', three],
    ['Defaulted', percent], ['Winner predicted', percent], ['Sub-grade predicted', percent]],
  rows: data.vintages.map(({models: {[winner.name]: own, sub_grade: grade, with_sub_grade: both}, ...v}) =>
    [v.vintage, v.loans, own.auc, own.auc_interval, grade?.auc, grade?.auc_interval, both?.auc,
      v.default_rate, own.mean_predicted, grade?.mean_predicted]),
});
data.vintages.filter(v => v.models[winner.name].auc !== undefined).forEach(v =>
  Page.chart(vintages, calibration(`Calibration, ${v.vintage}`, rivals, m => v.models[m.name])));

const cutOffs = data.cut_offs;
const priced = cutOffs.loans_with_payments > 0;
const cutOffFigures = [
  ['default rate', percent, 'default_rate'],
  ...(priced ? [['net loss', compactMoney, 'net_loss'], ['loss rate', percent, 'net_loss_rate'],
    ['return', percent, 'annual_return'], ['profit', compactMoney, 'profit']] : []),
];
const rankings = [['Winner', cutOffs.winner], ...(benchmark ? [['Sub-grade', cutOffs.sub_grade]] : [])];
const approving = Page.section('Cut-offs', 'What would have followed from approving only the safest test '
  + 'loans. All were approved in fact, so this says nothing of applicants who were turned down.');
Page.table(approving, {
  title: 'At each approval rate', wide: true,
  note: 'Of loans that tie at a cut-off, an even share is approved. ' + (priced
    ? `Dollars are of the ${count(cutOffs.loans_with_payments)} loans whose payments are known. Net loss is `
      + 'what was charged off, less net recoveries, and its rate is of the amount funded; a late loan counts '
      + 'as a default but has lost nothing yet. Profit is interest and late fees, less the net loss. '
      + 'The return is annual. Both are before any service fee or cost of funds.'
    : 'These loans have no payments, so losses and returns cannot be shown.'),
  columns: [['Approved', roundPercent], ['Risk up to', percent],
    ...cutOffFigures.flatMap(([label, as]) => rankings.map(([name]) => [`${name}: ${label}`, as]))],
  rows: cutOffs.winner.map((row, i) => [row.approval_rate, row.highest_risk,
    ...cutOffFigures.flatMap(([, , field]) => rankings.map(([, rows]) => rows[i][field]))]),
});

const ranking = Page.section('Ranking', 'What happens when loans above a threshold of risk are flagged.');
Page.chart(ranking, curves({
  title: 'ROC', unit: 'Defaults flagged', diagonal: 1, max: 1,
  columns: [['Paid loans flagged', percent], ['Defaults flagged', percent], ['Threshold', percent]],
  pointsOf: m => [[0, 0, 1], ...m.curve.map(p => [p.false_positive_rate, p.recall, p.threshold])],
}));
Page.chart(ranking, curves({
  title: 'Precision and recall', unit: 'Flagged loans that defaulted',
  columns: [['Defaults flagged', percent], ['Precision', percent], ['Threshold', percent]],
  pointsOf: m => m.curve.map(p => [p.recall, p.precision, p.threshold]),
}));
Page.table(ranking, {
  title: 'Confusion matrix', wide: true,
  note: 'Each threshold is the one that best parted defaults from paid loans in training.',
  columns: ['Model', ['Threshold', percent], ['Defaults flagged', count], ['Defaults missed', count],
    ['Paid, flagged', count], ['Paid, passed', count], ['Precision', percent], ['Recall', percent],
    ['F1', three], ['Specificity', percent]],
  rows: tested.map(({confusion: c, ...m}) => [m.title, m.threshold, c.true_positives, c.false_negatives,
    c.false_positives, c.true_negatives, m.precision, m.recall, m.f1, m.specificity]),
});

const stability = Page.section('Stability', 'Whether what was learned still holds on the test loans.');
Page.chart(stability, calibration('Calibration', tested, m => m));
bars(stability, {
  title: 'Population stability', unit: 'PSI of each feature, training against test loans',
  note: 'Below 0.1 is stable; above 0.25 is a large shift.',
  column: ['PSI', three], values: data.feature_psi,
});

const features = Page.section('Features', 'Only what is known at application.'
  + (data.unused_features.length
    ? ` Absent or constant in the training loans: ${data.unused_features.join(', ')}.` : ''));
bars(features, {
  title: 'Feature importance', unit: `${winner.title}: share of all movement from the average risk`,
  column: ['Share', percent], values: winner.importance,
});
Page.table(features, {
  title: 'Importance in each model',
  columns: ['Feature', ...data.models.map(m => [m.title, percent])],
  rows: data.features.map(feature => [feature, ...data.models.map(m => m.importance[feature])])
    .sort((a, b) => (winner.importance[b[0]] ?? 0) - (winner.importance[a[0]] ?? 0)),
});
Page.table(features, {
  title: 'Scorecard', wide: true, unit: 'Refitted on all loans',
  note: 'Add the base and one row of each feature. 600 points is 50 paid loans to one default; '
    + 'each 20 points double those odds.',
  columns: ['Feature', 'Bin', ['Loans', count], ['Default rate', percent], ['Points', format.fixed(1)]],
  rows: (data.scorecard ?? []).map(l => [l.feature, l.bin, l.loans, l.defaults / l.loans, l.points]),
});

const method = Page.section('Method', `${data.folds}-fold cross-validation with seed ${data.seed}.`);
Page.table(method, {
  title: 'Grid search',
  columns: ['Model', 'Settings', ['CV AUC', four]],
  rows: data.models.flatMap(m => m.grid.map(trial => [m.title, settings(trial), trial.validation_auc])),
});
Page.table(method, {
  title: 'Rows read', note: 'Only defaulted and paid loans are used.',
  columns: ['Outcome', ['Rows', count]],
  rows: Object.entries(data.outcomes).map(([outcome, rows]) => [outcome.replaceAll('_', ' '), rows]),
});
