# Scores a loan file with loanscore's steps, and a Python step between them.
# Start `bin/loanscore expansion-service`, then in the same folder:
#
#   python -m apache_beam.yaml.main --yaml_pipeline_file=examples/yaml/score.yaml \
#     --jinja_variables='{"loans": "examples/generated-loans.csv", "output": "out"}'

providers:
  - include: config/beam-providers.yaml

pipeline:
  transforms:
    - type: ReadLoanFiles
      config:
        path: "{{ loans }}"
        error_handling: {output: bad}

    # A loan without a date goes on, so that the cleaner reports it.
    - type: Filter
      name: InScope
      input: ReadLoanFiles
      config:
        language: python
        keep: issue_d is None or issue_d >= "2007-01-01"

    - type: CleanAndScore
      input: InScope
      config:
        policy: standard
        error_handling: {output: bad}

    - type: WriteToCsv
      name: WriteScores
      input: CleanAndScore.scores
      config:
        path: "{{ output }}/scores"

    - type: CollectBadRecords
      input: [ReadLoanFiles.bad, CleanAndScore.bad]

    - type: MapToFields
      name: BadCells
      input: CollectBadRecords
      config:
        language: python
        fields:
          file: origin.file
          position: origin.position
          loan_id: loan_id
          table: table
          reason: reason
          column: column
          value: value
          original_text: origin.original_text
          detail: detail

    - type: WriteToCsv
      name: WriteBadRecords
      input: BadCells
      config:
        path: "{{ output }}/bad"
