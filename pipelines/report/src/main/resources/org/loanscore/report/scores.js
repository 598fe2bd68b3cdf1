// The scores, what drives them, and what another policy would change.
if (!report.scores) {
  Page.notes(Page.section('Scores'), {title: 'Not shown', items: report.warnings});
} else {
  const {grid, chart} = section('Scores', `Under the policy “${report.policy}”. The score uses a loan’s `
    + 'status and payments: it describes how a loan is going, and does not predict how an application will go.');
  const FINAL_GRADES = [...'ABCDEF'];
  const NOT_RATED = 'not rated';
  const scores = () => view.scores ?? {loans: 0, histogram: [], grades: [], rules: [], migration: []};
  const loansWhere = (pairs, test) => sum(pairs.filter(test), 'loans');
  const ofScored = field => ['Share of scored loans', percent, item => item[field] / scores().loans];

  chart('Loans by score', [], () => ({
    ...histogram(scores().histogram, POINTS, 'Loans, by points'),
    note: `Mean ${count(scores().score_mean)}, median ${count(scores().score_median)}.`,
  }));
  chart('Loans by final grade', [], () => {
    const items = FINAL_GRADES.map(name =>
      ({name, loans: loansWhere(scores().grades, pair => pair.final_grade === name)}));
    return bars('Final grade', scores().loans > 0 ? items : [], ['Loans', LOANS, 'loans'],
      {across: true, also: [ofScored('loans')]});
  });
  chart('Mean points per rule', [], () => {
    const {rules} = scores();
    const spec = bars('Rule', rules, ['Mean points', POINTS, 'mean_points'],
      {unit: 'Points before weighting; grey is the best possible', also: [['Best', count, 'best_points']]});
    spec.option.series.push(
      {type: 'bar', barGap: '-100%', z: 1, color: '#e8ebf0', data: rules.map(rule => rule.best_points)});
    return spec;
  });
  chart('Commonest reasons', [], () => stacked('Rule',
    descending(scores().rules, 'any_reason').map(rule => ({...rule, loans: rule.any_reason})),
    [{name: 'Cost most', color: colors[0], of: rule => rule.first_reason},
      {name: 'Second or third', color: colors[2], of: rule => rule.any_reason - rule.first_reason}],
    {unit: 'Loans for which the rule is among the three that cost most points'}));
  chart('Final grade against Lending Club’s grade', [], () => {
    const {grades} = scores();
    const given = groups('grade').map(group => group.name).concat('(others)')
      .filter((name, i, all) => all.indexOf(name) === i && grades.some(pair => pair.grade === name));
    return matrix(['Lending Club', given], ['Final grade', FINAL_GRADES],
      (grade, final) => loansWhere(grades, pair => pair.grade === grade && pair.final_grade === final));
  });

  if (report.compare_policy === null) {
    grid.append(el('div', {class: 'card'}, el('h3', {}, 'Migration between policies'), el('p', {class: 'note'},
      'To see how many loans would change grade under another policy, run again with '
      + '--comparePolicy=notebook, or with the path of a policy file.')));
  } else {
    chart('Migration between policies', [], () => {
      const {migration} = scores();
      const gradesOn = side => [...FINAL_GRADES, NOT_RATED]
        .filter(name => name !== NOT_RATED || migration.some(pair => pair[side] === name));
      const rated = migration.filter(({from, to}) => from !== NOT_RATED && to !== NOT_RATED);
      const up = loansWhere(rated, ({from, to}) => to < from);
      const down = loansWhere(rated, ({from, to}) => to > from);
      const once = loansWhere(migration, ({from, to}) => (from === NOT_RATED) !== (to === NOT_RATED));
      return {
        ...matrix(['In use', migration.length > 0 ? gradesOn('from') : []], ['Compared', gradesOn('to')],
          (from, to) => loansWhere(migration, pair => pair.from === from && pair.to === to)),
        note: `From “${report.policy}” to “${report.compare_policy}”, ${count(up + down)} of the `
          + `${count(sum(rated, 'loans'))} loans that both rate change grade: ${count(up)} up and `
          + `${count(down)} down. ${count(once)} more are rated by only one of the two.`,
      };
    });
    Page.table(grid, () => {
      const rated = test => pair => pair.from !== NOT_RATED && pair.to !== NOT_RATED && test(pair);
      const moves = {
        'Better grade': rated(({from, to}) => to < from),
        'Same grade': rated(({from, to}) => to === from),
        'Worse grade': rated(({from, to}) => to > from),
        'Not rated by both': ({from, to}) => from === NOT_RATED || to === NOT_RATED,
      };
      return {
        title: 'Dollars that change grade', unit: `Under “${report.compare_policy}”`, wide: true,
        columns: ['Move', ['Loans', count], ['Funded', money], ['Open balance', money]],
        rows: Object.entries(moves).map(([name, test]) =>
          [name, ...['loans', 'amount', 'balance'].map(field => sum(scores().migration.filter(test), field))]),
      };
    });
  }
}
