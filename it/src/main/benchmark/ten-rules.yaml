# Ten rules of every kind of test, which few real loans break.
rules:
  - {name: rate_cap, check: {column: int_rate, at_most: 36}, action: reject}
  - {name: funded, check: {column: funded_amnt, at_most: {column: loan_amnt}}, action: reject}
  - {name: terms, check: {column: term, one_of: [36, 60]}, action: reject}
  - {name: zip, check: {column: zip_code, matches: "[0-9]{3}xx"}, action: warn}
  - {name: states, check: {column: addr_state, none_of: [PR, GU]}, action: warn}
  - {name: graded, check: {column: grade, present: true}, action: warn}
  - {name: issued, check: {column: issue_d, at_least: 2007-01}, action: warn}
  - name: large_rented
    when: {column: home_ownership, one_of: [RENT]}
    check: {column: funded_amnt, below: 40000}
    action: warn
  - name: income
    check: {any: [{column: annual_inc, above: 5000}, {column: annual_inc_joint, above: 5000}]}
    action: warn
  - name: counts
    check: {all: [{column: pub_rec, below: 20}, {column: inq_last_6mths, below: 20}]}
    action: warn
