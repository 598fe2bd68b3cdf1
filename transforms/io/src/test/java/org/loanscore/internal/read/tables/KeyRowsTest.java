package org.loanscore.internal.read.tables;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.is;

import java.util.AbstractList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.loanscore.records.LoanRow;
import org.loanscore.records.LoanRowAssembler;
import org.loanscore.records.SourceColumn;
import org.loanscore.testing.TestLoan;

class KeyRowsTest {
  @Test
  void aMembersRowsAreComparedOnceHoweverManyLoansItHas() {
    assertThat(rowsReadFor(200), is(rowsReadFor(1)));
  }

  private static int rowsReadFor(int loans) {
    LoanRow customer = TestLoan.withId("1").with("addr_state", "NV").row();
    AtomicInteger reads = new AtomicInteger();
    List<LoanRow> customers =
        new AbstractList<>() {
          @Override
          public LoanRow get(int index) {
            reads.incrementAndGet();
            return customer;
          }

          @Override
          public int size() {
            return 50;
          }
        };
    AgreedValues agreed = new AgreedValues(List.of(customers));
    LoanRowAssembler assembler = new LoanRowAssembler(Set.of(), Set.of());
    for (int i = 0; i < loans; i++) {
      LoanRow loan = TestLoan.withId("" + i).with("addr_state", "").row().withMemberId("m");
      assertThat(KeyRows.merge(loan, agreed, assembler).text(SourceColumn.ADDR_STATE), is("NV"));
    }
    return reads.get();
  }
}
