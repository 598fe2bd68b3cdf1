package org.loanscore.identity;

import static java.util.Objects.requireNonNull;

import java.security.MessageDigest;
import java.util.List;
import org.apache.beam.sdk.transforms.MapElements;
import org.apache.beam.sdk.transforms.PTransform;
import org.apache.beam.sdk.values.PCollection;
import org.apache.beam.sdk.values.TypeDescriptor;
import org.apache.commons.codec.binary.Hex;
import org.apache.commons.codec.digest.DigestUtils;
import org.loanscore.records.LoanRow;
import org.loanscore.records.SourceColumn;

/**
 * Gives each row a member id: the lower-case hex SHA-256 of emp_title, emp_length, home_ownership,
 * annual_inc, zip_code, addr_state, grade, sub_grade and verification_status, joined by {@code ||}
 * with missing values left out. Ids equal the PySpark notebooks', however the file was saved. A row
 * that has a member id keeps it, whether its source gave it or {@link LoanRow#withMemberId}.
 *
 * <p>Works row by row, on bounded and unbounded input.
 *
 * <pre>{@code
 * PCollection<LoanRow> hashed = rows.apply(HashMembers.create());
 * }</pre>
 */
public final class HashMembers extends PTransform<PCollection<LoanRow>, PCollection<LoanRow>> {
  private static final List<SourceColumn> HASHED =
      List.of(
          SourceColumn.EMP_TITLE,
          SourceColumn.EMP_LENGTH,
          SourceColumn.HOME_OWNERSHIP,
          SourceColumn.ANNUAL_INC,
          SourceColumn.ZIP_CODE,
          SourceColumn.ADDR_STATE,
          SourceColumn.GRADE,
          SourceColumn.SUB_GRADE,
          SourceColumn.VERIFICATION_STATUS);
  private static final byte[] SEPARATOR = {'|', '|'};
  private static final byte[] ZERO_FRACTION = {'.', '0'};
  private static final ThreadLocal<MessageDigest> SHA_256 =
      ThreadLocal.withInitial(DigestUtils::getSha256Digest);

  private HashMembers() {}

  public static HashMembers create() {
    return new HashMembers();
  }

  /** One row's member id, without a pipeline. */
  public static String memberId(LoanRow row) {
    MessageDigest digest = SHA_256.get();
    boolean first = true;
    for (SourceColumn column : HASHED) {
      if (!row.has(column)) {
        continue;
      }
      if (!first) {
        digest.update(SEPARATOR);
      }
      first = false;
      row.digest(column, digest);
      // The notebooks hashed the income as Spark prints a double: 55000.0.
      if (column == SourceColumn.ANNUAL_INC && requireNonNull(row.number(column)).scale() == 0) {
        digest.update(ZERO_FRACTION);
      }
    }
    return new String(Hex.encodeHex(digest.digest()));
  }

  @Override
  public PCollection<LoanRow> expand(PCollection<LoanRow> rows) {
    return rows.apply(
            MapElements.into(TypeDescriptor.of(LoanRow.class))
                .via(row -> row.memberIdIfHashed() != null ? row : row.withMemberId(memberId(row))))
        .setCoder(LoanRow.coder());
  }
}
