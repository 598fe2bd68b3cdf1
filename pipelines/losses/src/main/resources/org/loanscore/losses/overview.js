// The headline dollars, and what a reader should notice first.
{
  const files = book.inputs.map(file => file.split('/').pop());
  Page.subtitle(`As of ${month(book.as_of)} · ${files.slice(0, 5).join(', ')}`
    + (files.length > 5 ? ` and ${files.length - 5} more files` : ''));
  Page.related('Loan portfolio report', '../report/index.html', 'report');

  const grid = Page.section('Overview',
    'Measured figures are sums of the file\'s own columns. Estimated ones come from its history, and can be wrong.');

  const basis = book.assumptions.thin
    ? 'too little history to rely on'
    : `80% range ${compactMoney(all.expected_loss_low)} to ${compactMoney(all.expected_loss_high)}`;
  Page.tiles(grid, [
    {label: 'Funded', value: compactMoney(all.funded), note: `Measured: ${plural(all.loans, 'loan')}`},
    {label: 'Net loss so far', value: compactMoney(all.net_loss),
      note: `Measured: ${finePercent(all.net_loss_rate)} of funded`},
    {label: 'Loss given default', value: percent(all.loss_given_default),
      note: all.charged_off ? `Measured: ${count(all.charged_off)} charged off` : 'No loan is charged off'},
    {label: 'Annual return so far', value: finePercent(all.annual_return),
      note: all.annual_return === null ? 'Unknown: no interest is recorded' : 'Measured, before the service fee'},
    {label: 'Open balance', value: compactMoney(all.balance),
      note: all.open ? `Measured: ${plural(all.open, 'open loan')}` : 'No loan is open'},
    {label: 'Expected loss to come', value: compactMoney(all.expected_loss),
      note: all.balance > 0 ? `Estimated: ${basis}` : 'Nothing is owed'},
  ]);

  function inAll() {
    const total = all.net_loss + all.expected_loss;
    return all.expected_loss > 0 && `The book has lost ${money(all.net_loss)} and is expected to lose `
      + `${money(all.expected_loss)} more: in all, ${percent(total / all.funded)} of what was funded. `
      + `${money(all.expected_loss_12m)} of that falls in the next twelve months.`;
  }

  function trust() {
    const test = book.back_tests.find(each => each.error !== null && !each.thin);
    return all.open > 0 && (test
      ? `Run in ${month(test.from)}, the method would have expected ${money(test.expected_loss)} of losses `
        + `since; they came to ${money(test.net_loss)}. See Back-test.`
      : 'There are too few charge-offs to test the estimate against this book\'s own past.');
  }

  function lifetime() {
    return all.charged_off > 0 && sentences(
      `Over the ages seen, a new loan's chance of charge-off is ${percent(all.lifetime_default)},`,
      'allowing for pay-offs and for loans still open.', ...shortTerms);
  }

  function late() {
    const {late_loans: loans, late_expected_loss: loss, late_chances_measured: measured} = book.assumptions;
    return loans > 0 && `${money(loss)} of the expected loss is from the ${plural(loans, 'loan')} now late. `
      + `Their chance of catching up is ${measured.length > 0 ? 'measured from the kept months' : 'assumed'}. See Method.`;
  }

  Page.notes(grid, {title: 'Warnings', items: book.warnings});
  Page.notes(grid, {
    title: 'What to notice',
    items: [
      all.thin && `The book has ${THIN}, so its rates are mostly noise.`,
      all.open === 0 && 'Every loan has ended, so there is no loss left to estimate.',
      inAll(), trust(), late(), lifetime(),
    ].filter(Boolean),
  });
}
