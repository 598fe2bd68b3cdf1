# One extra of each type, from columns that the made-up rows have too.
extra:
  tier: sub_grade
  accounts: {from: total_acc, type: integer}
  debt_ratio: {from: dti, type: decimal}
  first_credit: {from: earliest_cr_line, type: date}
  is_joint: {from: application_type, type: boolean, values: {Individual: false, Joint App: true}}
