// The lender's own columns, as --by names them.
if (report.by_extra) {
  const {grid} = section('Your own columns', 'The whole input, by the 20 commonest values of each. The filters do not apply.');
  const rate = value => (value === null || value === undefined ? '' : percent(value));
  for (const [column, some] of Object.entries(report.by_extra)) {
    Page.table(grid, {
      title: `By ${column}`,
      wide: true,
      columns: [column, 'Loans', AMOUNT_NAME, 'Finished', 'Of those, charged off', 'Open', 'Of those, late'],
      rows: some.map(group => [group.name, count(group.loans), money(group.amount), count(group.finished_loans),
        rate(group.finished_default_rate), count(group.open_loans), rate(group.open_default_rate)]),
    });
  }
}
