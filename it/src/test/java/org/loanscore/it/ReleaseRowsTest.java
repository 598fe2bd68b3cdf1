package org.loanscore.it;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.is;

import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.apache.beam.sdk.Pipeline;
import org.apache.beam.sdk.schemas.NoSuchSchemaException;
import org.apache.beam.sdk.schemas.SchemaRegistry;
import org.apache.beam.sdk.schemas.transforms.Convert;
import org.apache.beam.sdk.transforms.Create;
import org.apache.beam.sdk.values.Row;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.loanscore.records.JoinedLoan;
import org.loanscore.records.LoanRow;
import org.loanscore.testing.TestLoan;

/** Rows that a release's own jars make still become today's records. */
class ReleaseRowsTest {
  @ParameterizedTest
  @MethodSource(Release.ALL)
  void itsRowsConvert(Release release) throws Exception {
    TestLoan today = TestLoan.withId("1");
    try (URLClassLoader released = loaderOf(release)) {
      Class<?> type = released.loadClass(TestLoan.class.getName());
      Object loan = type.getMethod("withId", String.class).invoke(null, "1");

      Row row = rowOf(type.getMethod("row").invoke(loan));
      Row joined = rowOf(type.getMethod("joined").invoke(loan));

      assertThat(converted(row, LoanRow.class), is(today.row()));
      assertThat(converted(joined, JoinedLoan.class), is(today.joined()));
    }
  }

  /** Beam's Convert checks the schema at once, and would call this function in the job. */
  private static <T> T converted(Row row, Class<T> type) {
    return Pipeline.create()
        .apply(Create.empty(row.getSchema()))
        .apply(Convert.to(type))
        .getFromRowFunction()
        .apply(row);
  }

  private static <T> Row rowOf(T record) throws NoSuchSchemaException {
    @SuppressWarnings("unchecked") // An object is of its own class.
    Class<T> type = (Class<T>) record.getClass();
    return SchemaRegistry.createDefault().getToRowFunction(type).apply(record);
  }

  /** The release's classes, on today's Beam. */
  private static URLClassLoader loaderOf(Release release) throws Exception {
    List<URL> jars = new ArrayList<>();
    for (Path jar : release.jars()) {
      jars.add(jar.toUri().toURL());
    }
    ClassLoader withoutOurs =
        new ClassLoader(Release.class.getClassLoader()) {
          @Override
          protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
            if (name.startsWith("org.loanscore.")) {
              throw new ClassNotFoundException(name);
            }
            return super.loadClass(name, resolve);
          }
        };
    return new URLClassLoader(jars.toArray(URL[]::new), withoutOurs);
  }
}
