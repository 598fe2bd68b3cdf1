// What has happened: losses by vintage, charge-offs and pay-offs by age, and returns.

/** From light for the first of so many to dark for the last, through hues that stay apart. */
const shade = (index, of) => echarts.color.lerp(of > 1 ? index / (of - 1) : 1,
  ['#c99700', '#4a9f4f', '#17909a', '#2c62b0', '#5b1a78']);

/** A charge-off can follow the last payment that is due. */
const lastAge = term => term.months + book.assumptions.charge_off_lag;
const alone = TERMS.length === 1;

{
  const grid = Page.section('Vintages', sentences(
    'Measured. A line ends at the age that its youngest loan has reached: later ages are not yet seen.', OTHER_TERMS));
  const years = by.year.map(year => Number(year.name));
  for (const term of TERMS) {
    const vintages = curves.vintage.filter(vintage => vintage.term === term.months);
    const lines = vintages.map(({year, thin, net_loss_rate: values}) => ({
      name: nameOf({name: `${year}`, thin}), values, solid: thin ? 0 : Infinity,
      color: shade(years.indexOf(year), years.length),
    }));
    const seen = Math.max(...lines.map(line => line.values.length - 1));
    Page.chart(grid, {
      title: `Net loss by vintage, ${term.name} months`, unit: 'Cumulative, as a share of the amount funded',
      wide: alone, height: 340, note: starNote(vintages),
      ...byAge(lines, {until: lastAge(term) + 1, seen: term.open ? seen : undefined, format: finePercent}),
    });
  }
}

{
  const grid = Page.section('By age', sentences(
    'Measured among the loans that were on the book at each age, so open loans count for as long as they have been seen.',
    `A line is dashed where it rests on ${THIN}.`, OTHER_TERMS));
  const curvesOf = term => curves.age.filter(curve => curve.term === term.months);
  const grades = by.grade.map(grade => grade.name);
  const solid = curve => curve.at_risk.filter(loans => loans >= FEW_LOANS).length;

  // In a small book, a single month's rate is mostly chance.
  const POOLED = all.loans < 100 * FEW_LOANS ? 6 : 1;
  const pooled = (curve, field) => curve[field].map((_, age) => {
    const total = weight => curve.at_risk.reduce(
      (sum, loans, at) => (at <= age && at > age - POOLED ? sum + loans * weight(at) : sum), 0);
    return total(at => curve[field][at]) / total(() => 1);
  });

  for (const [what, field] of [['charge-off', 'charge_off'], ['early pay-off', 'pay_off']]) {
    // Only the few loans in trouble outlast their term, and their chances would dwarf the rest.
    const lines = TERMS.map((term, i) => {
      const [curve] = curvesOf(term);
      return {name: `${term.name} months`, color: colors[i], solid: solid(curve),
        values: pooled(curve, field).slice(0, term.months)};
    });
    const until = Math.max(...TERMS.map(term => term.months));
    const seen = Math.max(...TERMS.map(term => (term.short_of_term ? term.oldest_age : term.months)));
    Page.chart(grid, {
      title: `Monthly chance of ${what}`, unit: 'Of the loans that began the month on the book, up to their term',
      note: sentences(POOLED > 1 && `Each point is the mean of the ${POOLED} months up to it.`, ...shortTerms),
      ...byAge(lines, {until, seen, format: finePercent, legend: true}),
    });
  }

  for (const term of TERMS) {
    const isDrawn = curve => curve.grade === 'all' || curve.loans >= FEW_LOANS / 5;
    const leftOut = curvesOf(term).filter(curve => !isDrawn(curve)).map(curve => curve.grade);
    for (const [what, field, until] of [
      ['Charged off', 'cumulative_charge_off', lastAge(term) + 1], ['Paid off early', 'cumulative_pay_off', term.months]]) {
      const lines = curvesOf(term).filter(isDrawn).map(curve => ({
        values: curve[field], solid: solid(curve),
        ...(curve.grade === 'all'
          ? {name: 'All', color: INK, bold: true}
          : {name: curve.grade, color: colors[grades.indexOf(curve.grade) % colors.length]}),
      }));
      Page.chart(grid, {
        title: `${what} by grade, ${term.name} months`, unit: 'A new loan\'s cumulative chance', height: 300,
        note: leftOut.length > 0 ? `Not drawn, with under ${FEW_LOANS / 5} loans: ${leftOut.join(', ')}.` : '',
        ...byAge(lines, {until, seen: term.open ? term.oldest_age : undefined}),
      });
    }
  }
}

{
  const grid = Page.section('Returns',
    'Measured up to the as-of month, before the service fee. Young loans have had little time to go bad, so their return will fall.');
  Page.chart(grid, {
    title: 'Interest rate, loss and return by grade', unit: 'A year, as a share of the balance', wide: true, height: 320,
    ...bars('Grade', by.grade, [finePercent, roundPercent], [
      ['Interest', 'interest_rate', colors[2]], ['Net loss', 'annual_loss_rate', colors[5]], ['Return', 'annual_return', MEASURED],
    ], {note: 'The return compounds monthly and includes late fees, so it is not exactly the difference.'}),
  });
  const usual = {year: 'Vintage', grade: 'Grade', term: 'Term', purpose: 'Purpose'};
  for (const [key, groups] of Object.entries(by)) {
    const what = Object.hasOwn(usual, key) ? usual[key] : key;
    const table = tableOf(what, groups, ['Loans', count, 'loans'], ['Funded', money, 'funded'],
      ['Net loss', money, 'net_loss'], ['Of funded', finePercent, 'net_loss_rate'],
      ['Loss given default', percent, 'loss_given_default'], ['Annual return', finePercent, 'annual_return'],
      ['Lifetime default', text => text, group => percent(group.lifetime_default) + (group.short_of_term ? '†' : '')],
      ['Open balance', money, 'balance'], ['Expected loss', money, 'expected_loss']);
    Page.table(grid, {
      title: `By ${what.toLowerCase()}`, unit: 'Expected loss is estimated; the rest is measured', wide: true, ...table,
      note: sentences(starNote(groups),
        groups.some(group => group.short_of_term) && '† Only for the ages seen, which fall short of some open loans\' term.'),
    });
  }
}
