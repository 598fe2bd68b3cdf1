"""Rows made in Python, through the expansion service. PythonTest runs this."""

import datetime
import os
import unittest
from decimal import Decimal
from typing import NamedTuple, Optional

import apache_beam as beam
from apache_beam.testing.util import assert_that, equal_to
from apache_beam.transforms.external_transform_provider import ExternalTransformProvider

STEPS = ExternalTransformProvider(
    "127.0.0.1:8097", urn_pattern=r"beam:schematransform:org.loanscore:(\w+):v1")
MAPPING = os.path.abspath(os.path.join(os.path.dirname(__file__), "real-days.yaml"))


class Account(NamedTuple):
    id: int
    loan_amnt: str = "10000"
    funded_amnt: int = 10000
    term: int = 36
    int_rate: float = 10.65
    installment: Decimal = Decimal("300.10")
    issue_d: str = "2016-01-31"
    loan_status: str = "Current"
    purpose: str = "car"
    total_rec_prncp: Decimal = Decimal("5000.000000000000001")
    total_rec_int: Decimal = Decimal("1000")
    total_rec_late_fee: Decimal = Decimal("-0.01")
    total_pymnt: Decimal = Decimal("6000")
    last_pymnt_amnt: Decimal = Decimal("300")
    last_pymnt_d: Optional[str] = None
    annual_inc: int = 60000


beam.coders.registry.register_coder(Account, beam.coders.RowCoder)


def parse(pipeline, accounts, **settings):
    return (
        pipeline
        | beam.Create(accounts).with_output_types(Account)
        | STEPS.ParseLoanRows(source="accounts", columns="all", mapping=MAPPING, **settings))


def values(loan):
    return (loan.id, loan.int_rate, loan.total_rec_prncp, loan.total_rec_late_fee,
            datetime.date.fromisoformat(loan.issue_d), loan.last_pymnt_d)


class OwnRowsTest(unittest.TestCase):
    def test_dates_and_decimals_come_back_and_a_member_id_is_kept(self):
        with beam.Pipeline() as pipeline:
            parsed = parse(pipeline, [Account(1), Account(2, loan_amnt="ten")],
                           error_handling={"output": "bad"})
            rows = parsed["output"]
            keyed = rows | beam.Map(
                lambda loan: loan._replace(member_id="keyed")).with_output_types(rows.element_type)
            loans = (keyed | STEPS.HashMembers() | STEPS.SplitDomains())["loans"] | STEPS.CleanLoans()

            assert_that(
                rows | beam.Map(values),
                equal_to([("1", Decimal("10.65"), Decimal("5000.000000000000001"), Decimal("-0.01"),
                           datetime.date(2016, 1, 1), None)]),
                label="Values")
            assert_that(
                loans | beam.Map(lambda loan: (loan.member_id, loan.loan_term_years)),
                equal_to([("keyed", 3)]),
                label="Member")
            assert_that(
                parsed["bad"] | beam.Map(lambda bad: (bad.origin.file, bad.loan_id, bad.detail)),
                equal_to([("accounts", "2", "loan_amnt is not a number")]),
                label="Bad")

    def test_a_bad_record_fails_a_pipeline_that_has_no_output_for_it(self):
        with self.assertRaisesRegex(RuntimeError, "loan_amnt is not a number.*error_handling"):
            with beam.Pipeline() as pipeline:
                parse(pipeline, [Account(2, loan_amnt="ten")])

    def test_a_date_object_is_refused_without_a_java_trace(self):
        rows = beam.Pipeline() | beam.Create([beam.Row(id=1, issue_d=datetime.date(2016, 1, 1))])

        with self.assertRaisesRegex(RuntimeError, "issue_d.* give a date as text") as refusal:
            rows | STEPS.ParseLoanRows()

        self.assertNotIn("\tat ", str(refusal.exception))


if __name__ == "__main__":
    unittest.main()
