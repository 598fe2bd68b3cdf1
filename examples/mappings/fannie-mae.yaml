# Fannie Mae's single-family loan performance layout: a row for each loan and month.
# A download has no header: list the names of its first 62 columns under `header`.
format_version: 1
dates: [MMyyyy]
columns:
  id: Loan Identifier
  as_of: Monthly Reporting Period
  funded_amnt: Original UPB
  term: Original Loan Term
  int_rate: Original Interest Rate
  issue_d: Origination Date
  addr_state: Property State
  purpose: {from: Loan Purpose, values: {P: purchase, R: refinance, C: cash_out}}
  total_rec_prncp:
    from: Original UPB
    minus: [Current Actual UPB]
    cases: # The balance is masked as 0 in a loan's first months.
      - when:
          all:
            - {column: Current Actual UPB, at_most: 0}
            - {column: Zero Balance Code, present: false}
        value: 0
  written_off: UPB at the Time of Removal
  charge_off_d: Zero Balance Effective Date
  recoveries:
    from: Net Sales Proceeds
    plus: [Credit Enhancement Proceeds, Repurchase Make Whole Proceeds, Other Foreclosure Proceeds]
  collection_recovery_fee:
    from: Foreclosure Costs
    plus:
      - Property Preservation and Repair Costs
      - Asset Recovery Costs
      - Miscellaneous Holding Expenses and Credits
      - Associated Taxes for Holding Property
  loan_status:
    cases:
      - {when: {column: Zero Balance Code, one_of: [1]}, value: Fully Paid}
      - {when: {column: Zero Balance Code, one_of: [2, 3, 9, 15]}, value: Charged Off}
      - {when: {column: Zero Balance Code, present: true}, value: Sold}
      - {when: {column: Current Loan Delinquency Status, one_of: [XX]}, value: null}
      - {when: {column: Current Loan Delinquency Status, at_least: 4}, value: Default}
      - {when: {column: Current Loan Delinquency Status, at_least: 1}, value: Late (31-120 days)}
      - {value: Current}
absent: [grade]
extra:
  channel: Channel
  property_type: Property Type
  loan_to_value: {from: Original Loan to Value Ratio (LTV), type: integer}
