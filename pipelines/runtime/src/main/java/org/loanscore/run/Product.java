package org.loanscore.run;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.loanscore.internal.tables.Destination;
import org.loanscore.internal.tables.FileFormat;
import org.loanscore.internal.tables.Owner;
import org.loanscore.internal.tables.Receipts;
import org.loanscore.internal.tables.Table;
import org.loanscore.read.ReadLoanFiles;
import org.loanscore.runtime.Console;
import org.loanscore.runtime.DeltaTables;
import org.loanscore.runtime.Publication;
import org.loanscore.runtime.RunFailedException;

/**
 * One thing that a {@link Run} makes from loan files, such as the score tables or the losses. Its
 * constructor refuses whatever can be refused before anything is written. The run then calls the
 * methods from {@link #begin} to {@link #summarise} in their order, each on all of its products
 * before the next.
 */
public abstract class Product implements AutoCloseable {
  protected final Console console;
  private final Owner owner;
  private final List<String> warnings = new ArrayList<>();
  private @Nullable Publication publication;
  private @Nullable Receipts receipts;

  protected Product(Owner owner, Console console) {
    this.owner = owner;
    this.console = console;
  }

  /** The columns that it reads. Products that return the same object share an {@link Intake}. */
  public abstract ReadLoanFiles files();

  /** Such as {@code Scoring}, for the line that announces the job. */
  public abstract String doing();

  /** Locks its part of the output folder. The run closes the publication. */
  protected Publication begin(String output) throws IOException {
    return Publication.begin(output, Publication.Owned.by(owner), folders(), delta());
  }

  /** Adds its transforms, and has the intake count how each row ends. */
  public abstract void attach(Intake intake) throws IOException;

  /** Fails the run if the results are wrong, or not worth publishing. */
  public abstract void judge(Ledger ledger) throws IOException;

  /** Gives its publication the files and the manifest. */
  public abstract void stage(Ledger ledger) throws IOException;

  /** Tells the user what was published. */
  public abstract void summarise(Ledger ledger) throws IOException;

  @Override
  public void close() {}

  /** The table folders that it fills. */
  protected Collection<String> folders() {
    return owner.folders();
  }

  protected DeltaTables delta() {
    return DeltaTables.NONE;
  }

  final Publication open(String output) throws IOException {
    publication = begin(output);
    return publication;
  }

  protected final Publication publication() {
    return requireNonNull(publication);
  }

  /** Where its tables are written until they are published. */
  protected Destination destination() {
    return new Destination(publication().staging(), Set.copyOf(folders()), Instant.EPOCH);
  }

  /** The files that the pipeline wrote there. */
  protected final Receipts receipts(Ledger ledger) throws IOException {
    if (receipts == null) {
      receipts = new Receipts(ledger.counts(), destination(), owner.tables());
    }
    return receipts;
  }

  /** Fails the run unless the table has so many rows in each format that was written. */
  protected final void expectWritten(Ledger ledger, Table<?> table, long rows) throws IOException {
    for (FileFormat format : destination().formats(table)) {
      String folder = table.folder(format);
      RunFailedException.expectRows(folder, receipts(ledger).rows(folder), rows);
    }
  }

  /** Prints a warning, and keeps it for the manifest. */
  public final void warn(String warning) {
    console.warn(warning);
    warnings.add(warning);
  }

  public final void warn(List<String> more) {
    more.forEach(this::warn);
  }

  /** Its warnings, as a view that also shows later ones. */
  protected final List<String> warnings() {
    return Collections.unmodifiableList(warnings);
  }
}
