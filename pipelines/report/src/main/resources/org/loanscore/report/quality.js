// From lines read to loans scored, what was wrong, and what is missing.
{
  const {grid, chart} = section('Data quality',
    'The whole input: the filters do not apply, as an unreadable row has no year or grade.');
  const {rows, skipped_lines: skipped, outcomes, bad_records: problems, rules, columns} = report.quality;
  const MAX_BARS = 12;

  chart('From lines read to loans scored', [], () => {
    const steps = [{name: 'Lines read', left: rows + skipped, lost: 0}, {name: 'Rows', left: rows, lost: skipped}];
    const after = {left_out: 'Not left out', unreadable: 'Readable', duplicate: 'Distinct loans',
      conflicting_loan_id: 'No id conflict', earlier_month: 'Latest month',
      rule_failed: 'Within the rules', repeated_member: 'Member on one loan', invalid_customer: 'Valid customer',
      invalid_loan: 'Valid loan', invalid_repayment: 'Valid repayment', not_rated: 'Scored'};
    for (const [outcome, name] of Object.entries(after).filter(([each]) => each in outcomes)) {
      steps.push({name, left: steps.at(-1).left - outcomes[outcome], lost: outcomes[outcome]});
    }
    const spec = bars('Step', steps, ['Left', LOANS, 'left'],
      {unit: 'Lines left after each step, and how many it took out', also: [['Taken out', count, 'lost']]});
    spec.option.grid.right = 116;
    spec.option.series[0].label.formatter = ({dataIndex: i}) =>
      count(steps[i].left) + (steps[i].lost ? ` (−${count(steps[i].lost)})` : '');
    spec.option.xAxis = {show: false, max: 'dataMax'};
    return spec;
  });

  chart('Bad records by reason and column', [], () => {
    const records = new Map();
    for (const problem of problems) {
      const name = problem.reason + (problem.column ? `: ${problem.column}` : '');
      records.set(name, (records.get(name) ?? 0) + problem.records);
    }
    const items = descending([...records].map(([name, total]) => ({name, total})), 'total');
    const of = some => bars('Reason', some, ['Records', LOANS, 'total'], {unit: 'Records: one for each problem in a row'});
    const spec = of(items.slice(0, MAX_BARS));
    spec.option.yAxis.axisLabel.width = Math.min(260, 0.5 * innerWidth);
    return {...spec, rows: of(items).rows, empty: 'There are no bad records.',
      note: (items.length > MAX_BARS ? `The commonest ${MAX_BARS} of ${items.length}; Numbers has all. ` : '')
        + 'The funnel counts a row once, at its first problem. A repeated member is not a bad record.'};
  });

  Page.table(grid, {
    title: 'Examples of bad records',
    unit: 'The first three of each kind. The score command writes them all to bad/records_csv.',
    wide: true,
    columns: ['What is wrong', 'Where', 'Loan', 'Value'],
    rows: problems.flatMap(problem => problem.examples.map((example, i) => [
      i === 0 ? `${problem.reason} (${count(problem.records)}): ${problem.detail}` : '',
      `${example.file.split('/').pop()}:${example.position}`, example.loan_id, example.value])),
  });

  if (rules.length > 0) {
    Page.table(grid, {
      title: 'Rules',
      unit: 'Rows that break each rule. Rejected rows are in no figure of the sections above.',
      wide: true,
      columns: ['Rule', 'What it asks', 'Action', 'Rows'],
      rows: rules.map(rule => [rule.name, rule.demand, rule.action, count(rule.rows)]),
    });
  }

  function missing(title, some, empty) {
    chart(title, [], () => {
      const spec = bars('Column', some, ['Missing', SHARE, 'missing_share'],
        {unit: `Share of readable rows; ${some.length} of ${columns.length} columns`, also: [['Rows', count, 'missing']]});
      const width = NARROW ? 170 : 230;
      Object.assign(spec.option.xAxis, {max: 1, interval: 0.5});
      Object.assign(spec.option.yAxis.axisLabel, {fontSize: 11, width});
      // Past 40 labels ECharts measures only a sample of them, and clips the rest.
      spec.option.grid = {containLabel: false, left: width + 10, right: 52, bottom: 24};
      spec.option.series[0].label = {show: true, position: 'right', fontSize: 11,
        formatter: ({dataIndex: i}) => (some[i].missing > 0 && some[i].missing_share < 0.0005 ? '<0.1%' : percent(some[i].missing_share))};
      return {...spec, height: heightFor(some, 14), empty};
    });
  }
  missing('Columns more than half missing', columns.filter(column => column.missing_share > 0.5), 'There are none.');
  missing('Missing share of the other columns', columns.filter(column => column.missing_share <= 0.5), 'There are none.');
}
