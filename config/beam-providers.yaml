# loanscore's steps for Beam YAML, as `bin/loanscore expansion-service` serves them.
- type: remote
  config:
    address: 127.0.0.1:8097
  transforms:
    ReadLoanFiles: beam:schematransform:org.loanscore:read_loan_files:v1
    ParseLoanRows: beam:schematransform:org.loanscore:parse_loan_rows:v1
    HashMembers: beam:schematransform:org.loanscore:hash_members:v1
    DropDuplicates: beam:schematransform:org.loanscore:drop_duplicates:v1
    CheckRules: beam:schematransform:org.loanscore:check_rules:v1
    SplitDomains: beam:schematransform:org.loanscore:split_domains:v1
    CleanCustomers: beam:schematransform:org.loanscore:clean_customers:v1
    CleanLoans: beam:schematransform:org.loanscore:clean_loans:v1
    CleanRepayments: beam:schematransform:org.loanscore:clean_repayments:v1
    CleanDefaulters: beam:schematransform:org.loanscore:clean_defaulters:v1
    JoinOneBigTable: beam:schematransform:org.loanscore:join_one_big_table:v1
    ScoreLoans: beam:schematransform:org.loanscore:score_loans:v1
    CleanAndScore: beam:schematransform:org.loanscore:clean_and_score:v1
    CollectBadRecords: beam:schematransform:org.loanscore:collect_bad_records:v1
    MeasureLosses: beam:schematransform:org.loanscore:measure_losses:v1
    PredictDefault: beam:schematransform:org.loanscore:predict_default:v1
