// What is expected, how that method did on the book's own past, and what it assumes.
{
  const grid = Page.section('Expected loss',
    'Estimated: what the open loans will still lose, above what the same group has lost already.');
  for (const [what, groups] of [['Grade', by.grade], ['Vintage', by.year]]) {
    Page.chart(grid, {
      title: `Expected loss by ${what.toLowerCase()}`, unit: 'Net loss in dollars',
      empty: 'No loan is open, so there is nothing to estimate.',
      ...bars(what, all.open ? groups : [], [money, compactMoney], [
        ['Measured', 'net_loss', MEASURED], ['Estimated, to come', 'expected_loss', ESTIMATED],
      ], {stack: 'loss', also: [
        ['80% range from', money, 'expected_loss_low'], ['To', money, 'expected_loss_high'],
        ['In 12 months', money, 'expected_loss_12m'], ['Open balance', money, 'balance'],
        ['To come, of balance', percent, group => group.expected_loss / group.balance],
        ['In all, of funded', percent, group => (group.net_loss + group.expected_loss) / group.funded],
      ]}),
    });
  }
  Page.table(grid, {
    title: 'Scenarios', unit: 'Your own assumptions, not forecasts', wide: true,
    columns: ['Scenario', ['Charge-offs ×', fixed(2)], ['Pay-offs ×', fixed(2)], ['Loss given default ×', fixed(2)],
      ['Months', months => (months === null ? 'for good' : count(months))], ['Expected loss', money]],
    rows: book.scenarios.map(each =>
      [each.name, each.charge_off, each.pay_off, each.loss_given_default, each.months, each.expected_loss]),
  });
}

{
  const grid = Page.section('Back-test',
    'The method, given only the charge-offs and pay-offs that this file shows up to an earlier month. '
    + 'It estimates the months since, for the loans that were open then.');
  const tests = book.back_tests.filter(test => test.open_loans > 0)
    .map(test => ({...test, name: `Since ${month(test.from)}`}));
  const signed = error => (error > 0 ? `+${percent(error)}` : percent(error));
  const thin = tests.some(test => test.thin) ? '* Too few charge-offs, before or since, to judge by.' : '';
  Page.chart(grid, {
    title: 'Expected against actual net loss', unit: 'Dollars', wide: tests.length === 0,
    empty: 'No loan was open 12 or 24 months before the as-of month, so there is nothing to test.',
    ...bars('Period', tests, [money, compactMoney], [
      ['Expected then', 'expected_loss', ESTIMATED], ['What happened', 'net_loss', MEASURED]]),
    note: thin,
  });
  const row = (name, text) => [name, ...tests.map(text)];
  Page.table(grid, {
    title: 'How far off it was',
    columns: ['', ...tests.map(test => [nameOf(test), text => text])],
    rows: tests.length === 0 ? [] : [
      row('Months', test => count(test.months)),
      row('Charge-offs to learn from', test => count(test.charge_offs_seen)),
      row('Loans open then', test => count(test.open_loans)),
      row('Charge-offs expected', test => count(test.expected_charge_offs)),
      row('Charge-offs since', test => count(test.charged_off)),
      row('Net loss expected', test => money(test.expected_loss)),
      row('Net loss since', test => money(test.net_loss)),
      row('Error', test => signed(test.error)),
    ],
    note: sentences(thin, 'The file does not show who was late then, or the balances, so loans are put on their '
      + 'schedules. Recoveries are today\'s. The estimate above looks further ahead, and can be further off.'),
  });
}

{
  const grid = Page.section('Method');
  Page.notes(grid, {title: 'Assumptions', items: book.assumptions.in_words});
  const OUTCOMES = {
    charged_off: 'Charged off', paid: 'Paid', open: 'Open', unreadable: 'Left out: unreadable',
    duplicate: 'Left out: a copy of another row', conflicting_loan_id: 'Left out: a different row has its id',
    invalid_loan: 'Left out: a needed value is missing or impossible',
  };
  Page.table(grid, {
    title: 'How every row ended', unit: `${plural(book.rows, 'row')} read`,
    columns: ['Outcome', ['Rows', count]],
    rows: Object.entries(book.outcomes).map(([outcome, rows]) => [OUTCOMES[outcome], rows]),
  });
}
