# The SEC's asset-level layout for car loans (ABS-EE): a row for each loan and month.
# It gives a history, roll rates and losses. Interest and recoveries are there only for each month,
# not to date, so the return is unknown and the net loss is what was written off.
format_version: 1
sheet: ABS ALD XML Raw Data
columns:
  id: assetNumber
  as_of: reportingPeriodEndingDate
  funded_amnt: originalLoanAmount
  term: originalLoanTerm
  int_rate: originalInterestRatePercentage
  issue_d: originationDate
  addr_state: obligorGeographicLocation
  total_rec_prncp:
    from: originalLoanAmount
    minus: [reportingPeriodActualEndBalanceAmount]
    cases: # Some closed loans have no balance. Their figures do not use this column.
      - when:
          all:
            - {column: reportingPeriodActualEndBalanceAmount, present: false}
            - {column: zeroBalanceCode, present: true}
        value: 0
  written_off: chargedoffPrincipalAmount
  charge_off_d: zeroBalanceEffectiveDate
  loan_status:
    cases:
      - {when: {column: zeroBalanceCode, one_of: [4]}, value: Charged Off}
      - {when: {column: zeroBalanceCode, one_of: [1]}, value: Fully Paid}
      - {when: {column: zeroBalanceCode, present: true}, value: Sold} # Repurchased, or moved.
      - {when: {column: currentDelinquencyStatus, above: 120}, value: Default}
      - {when: {column: currentDelinquencyStatus, above: 30}, value: Late (31-120 days)}
      - {when: {column: currentDelinquencyStatus, above: 15}, value: Late (16-30 days)}
      - {when: {column: currentDelinquencyStatus, above: 0}, value: In Grace Period}
      - {when: {column: currentDelinquencyStatus, present: true}, value: Current}
absent: [grade, purpose]
extra:
  originator: originatorName
  make: vehicleManufacturerName
  model_year: {from: vehicleModelYear, type: integer}
  is_new: {from: vehicleNewUsedCode, type: boolean, values: {1: true, 2: false}}
