// Headline figures, and what a reader should notice first.
{
  const grid = Page.section('Overview');

  Page.tiles(grid, () => [
    {label: 'Loans', value: count(view.loans),
      note: view.scores && `${count(view.scores.loans)} with a score`},
    hasColumn(AMOUNT) && {label: AMOUNT_NAME, value: compactMoney(view.amount), note: money(view.amount)},
    report.balance !== undefined && {label: 'Open balance', value: compactMoney(view.balance ?? 0),
      note: view.balance > 0 && `${percent(view.late_balance / view.balance)} of it is late`},
    hasColumn('loan_status') && {label: 'Default rate', value: percent(view.default_rate),
      note: view.open_loans
        ? `finished ${percent(view.finished_default_rate)}, open ${percent(view.open_default_rate)}`
        : view.finished_loans > 0 && `of ${count(view.finished_loans)} loans, all finished`},
    hasColumn('int_rate') && {label: 'Median interest rate', value: RATE.exact(view.rate_median),
      note: `middle half ${RATE.exact(view.rate_p25)} to ${RATE.exact(view.rate_p75)}`},
    view.first_month && {label: 'Period of issue',
      value: [...new Set([view.first_month, view.last_month].map(text => text.slice(0, 4)))].join('–'),
      note: `${monthName(view.first_month)} to ${monthName(view.last_month)}`},
  ].filter(Boolean));

  function badRows() {
    const {rows, outcomes} = report.quality;
    const bad = descending(Object.entries(outcomes), 1)
      .filter(([outcome, loans]) => loans > 0 && !['scored', 'not_rated'].includes(outcome));
    return bad.length > 0 && `In the whole input, ${count(sum(bad, 1))} of ${count(rows)} rows `
      + `(${percent(sum(bad, 1) / rows)}) have a problem, most often ${bad[0][0]}. See Data quality.`;
  }

  function conflicts() {
    const loans = report.quality.outcomes.conflicting_loan_id;
    return loans > 0 && `${count(loans)} rows share a loan id with a different row. Each is counted, `
      + 'so if the input holds two downloads of the same loans, the totals are too high.';
  }

  function openLoans() {
    return view.open_loans > 0 && `${percent(view.open_loans / view.loans)} of loans are still open `
      + 'and have had less time to go bad, so recent vintages look safer than they are.';
  }

  function unknownStatus() {
    const loans = view.loans - view.finished_loans - view.open_loans;
    return hasColumn('loan_status') && loans > 0
      && `Loans with a missing or unknown status (${count(loans)}) are in no default rate.`;
  }

  /** Said only if the two groups' intervals do not overlap. */
  function widestGap(dimension, what) {
    const sized = groups(dimension).filter(group => isNamed(group) && group.finished_loans >= FEW_LOANS);
    const ranked = descending(sized, 'finished_default_rate');
    const [worst, best] = [ranked[0], ranked.at(-1)];
    return ranked.length > 1 && worst.finished_default_low > best.finished_default_high
      && `By ${what}, default among finished loans runs from ${percent(best.finished_default_rate)} `
      + `(${best.name}) to ${percent(worst.finished_default_rate)} (${worst.name}).`;
  }

  function concentration() {
    const largest = [['year', 'issue year'], ['purpose', 'purpose'], ['state', 'state']]
      .map(([dimension, what]) => [what, descending(groups(dimension).filter(isNamed), 'amount')])
      .filter(([, ranked]) => ranked.length > 1)
      .map(([what, [top]]) => `${what} ${top.name} (${percent(top.amount / view.amount)})`);
    return view.amount > 0 && largest.length > 0
      && `The largest shares of the amount: ${largest.join(', ')}.`;
  }

  function emptyColumns() {
    const {columns} = report.quality;
    const sparse = columns.filter(column => column.missing_share > 0.5).length;
    return sparse > 0 && `More than half of the cells are missing in ${sparse} of the `
      + `${columns.length} source columns.`;
  }

  Page.notes(grid, () => ({
    title: 'What to notice',
    items: [
      view.loans === 0 && (view === report ? 'No row could be read.' : 'No loan matches both filters.'),
      ...report.warnings, openLoans(), widestGap('grade', 'grade'), widestGap('term', 'term'),
      widestGap('purpose', 'purpose'), concentration(), unknownStatus(), badRows(), conflicts(),
      emptyColumns(),
    ].filter(Boolean),
  }));
}
