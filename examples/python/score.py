"""Scores a loan file with loanscore's steps, and a Python step between them.

Start `bin/loanscore expansion-service`, then:

    python examples/python/score.py LOANS OUTPUT_FOLDER [Beam's options]
"""

import csv
import datetime
import io
import os
import sys

import apache_beam as beam
from apache_beam.transforms.external_transform_provider import ExternalTransformProvider
from apache_beam.typehints.schemas import named_fields_from_element_type

FIRST_ISSUE = datetime.date(2007, 1, 1)
BAD_COLUMNS = "file position loan_id table reason column value original_text detail".split()


def is_in_scope(loan):
    """A loan without a date goes on, so that the cleaner reports it."""
    return loan.issue_d is None or datetime.date.fromisoformat(loan.issue_d) >= FIRST_ISSUE


def bad_cells(bad):
    fields = {**bad._asdict(), **bad.origin._asdict()}
    return [fields[name] for name in BAD_COLUMNS]


def csv_line(cells):
    line = io.StringIO()
    csv.writer(line).writerow(cells)
    return line.getvalue().removesuffix("\r\n")


@beam.ptransform_fn
def WriteCsv(rows, prefix, columns):
    return rows | beam.Map(csv_line) | beam.io.WriteToText(prefix, ".csv", header=csv_line(columns))


def main(loans, output, *beam_options):
    steps = ExternalTransformProvider(
        "127.0.0.1:8097", urn_pattern=r"beam:schematransform:org.loanscore:(\w+):v1")
    set_aside = {"output": "bad"}

    with beam.Pipeline(argv=list(beam_options)) as pipeline:
        # The service opens the file, and has a working folder of its own.
        read = pipeline | steps.ReadLoanFiles(path=os.path.abspath(loans), error_handling=set_aside)
        in_scope = read["output"] | beam.Filter(is_in_scope)
        scored = in_scope | steps.CleanAndScore(policy="standard", error_handling=set_aside)
        bad = (read["bad"], scored["bad"]) | beam.Flatten() | steps.CollectBadRecords()

        scores = scored["scores"]
        columns = [name for name, _ in named_fields_from_element_type(scores.element_type)]
        scores | "Scores" >> WriteCsv(f"{output}/scores", columns)
        bad | beam.Map(bad_cells) | "BadRecords" >> WriteCsv(f"{output}/bad", BAD_COLUMNS)


if __name__ == "__main__":
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    main(*sys.argv[1:])
