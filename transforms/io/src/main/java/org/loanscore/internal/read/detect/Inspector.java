package org.loanscore.internal.read.detect;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.commons.io.function.IOFunction;
import org.apache.commons.io.function.IORunnable;
import org.jspecify.annotations.Nullable;
import org.loanscore.internal.mapping.MappingRules;
import org.loanscore.internal.read.files.Archive;
import org.loanscore.internal.read.files.Bytes;
import org.loanscore.internal.read.files.Expansion;
import org.loanscore.internal.read.files.FileNames;
import org.loanscore.internal.read.files.InputPaths;
import org.loanscore.internal.read.files.Location;
import org.loanscore.internal.read.files.Refusals;
import org.loanscore.internal.read.files.Signature;
import org.loanscore.internal.read.parquet.ParquetTable;
import org.loanscore.internal.read.parquet.Projection;
import org.loanscore.internal.read.rows.ColumnRequest;
import org.loanscore.internal.read.rows.Domain;
import org.loanscore.internal.read.rows.Layout;
import org.loanscore.internal.read.source.Format;
import org.loanscore.internal.read.source.Partition;
import org.loanscore.internal.read.xlsx.WorkbookLimits;
import org.loanscore.internal.read.xlsx.XlsxRecords;
import org.loanscore.options.ReadSettings;
import org.loanscore.options.UnusableInputException;

/** Finds the tables of loans in one file: itself, an archive's entries or a workbook's sheets. */
final class Inspector {
  private static final int BYTES_PER_ROW = 750;

  /**
   * How to read.
   *
   * @param joining whether what looks like one of the four tables is taken as that
   * @param layouts those met so far, which files share: thousands of copies would fill the heap
   */
  record Request(
      ReadSettings settings, ColumnRequest wanted, boolean joining, Map<Layout, Layout> layouts) {
    Request(ReadSettings settings, ColumnRequest wanted, boolean joining) {
      this(settings, wanted, joining, new HashMap<>());
    }
  }

  private final InputPaths.Match file;
  private final Request request;
  private final Consumer<String> warnings;
  private final List<Sniffer.Sniffed> tables = new ArrayList<>();
  private final List<UnusableInputException> leftOut = new ArrayList<>();

  /** Archives inside archives share their limits. */
  private int entries;

  private double entryBytes;

  Inspector(InputPaths.Match file, Request request, Consumer<String> warnings) {
    this.file = file;
    this.request = request;
    this.warnings = warnings;
  }

  List<Sniffer.Sniffed> inspect() {
    guarded(() -> visit(whole(), file.bytes(), 0));
    if (tables.isEmpty() && file.named()) {
      throw leftOut.get(0);
    }
    return tables;
  }

  /** The file as part of a Delta table; nothing if none of its rows is left. */
  List<Sniffer.Sniffed> inspect(Projection projection) {
    guarded(
        () -> {
          try {
            parquet(whole(), projection);
          } catch (Refusals.NoRows e) {
            leftOut.add(e);
          }
        });
    return tables;
  }

  /** The parts of the file that hold no loans. */
  List<UnusableInputException> leftOut() {
    return leftOut;
  }

  private Location whole() {
    return new Location(file.path(), null);
  }

  private void guarded(IORunnable inspection) {
    try {
      inspection.run();
    } catch (IOException | RuntimeException e) {
      throw Refusals.unreadable(file.path(), e);
    } catch (OutOfMemoryError e) {
      // The libraries for Parquet and workbooks allocate whatever sizes a file states.
      throw Refusals.of(
          whole(),
          "does not fit in memory. If it is not damaged, save it as CSV, or give Java more, as in"
              + " JAVA_OPTS=-Xmx8g");
    }
  }

  /** What is known to hold no loans is left out. Any other fault stops the run. */
  private void visit(Location location, long bytes, int depth) throws IOException {
    try {
      Signature content = Bytes.content(location);
      if (content.refusal() != null) {
        throw new Refusals.NoHeader(location, content.refusal());
      }
      switch (content) {
        case ZIP, TAR -> archive(location, depth + 1);
        case PARQUET -> parquet(location, null);
        default -> text(location, bytes);
      }
    } catch (Refusals.NoRows | Refusals.NoLoans e) {
      leftOut.add(e);
    } catch (Refusals.NoHeader e) {
      if (!e.isAbout(location) || !NotLoanFiles.holdsNoLoans(location, request.wanted())) {
        throw e;
      }
      leftOut.add(e);
    } catch (IOException | RuntimeException e) {
      throw Refusals.unreadable(location, e);
    }
  }

  private void text(Location location, long bytes) throws IOException {
    Signature packing = Bytes.signature(location.path());
    boolean packed =
        location.entry() == null
            ? packing != Signature.TEXT
            : FileNames.isCompressed(location.name());
    add(
        location,
        sniffer -> sniffer.text(packing, packed ? Expansion.estimate(bytes) : bytes),
        true);
  }

  private void parquet(Location location, @Nullable Projection projection) throws IOException {
    try (ParquetTable table = ParquetTable.open(location)) {
      Expansion.check(
          location, Math.min(table.fileBytes(), file.bytes()), table.leastUnpackedBytes());
      Format format = new Format.Parquet(table.rowGroups(), projection);
      add(
          location,
          sniffer -> sniffer.typed(format, table.rows() * BYTES_PER_ROW),
          projection == null);
    }
  }

  private void archive(Location location, int depth) throws IOException {
    Expansion.checkDepth(location, depth);
    Archive archive = Archive.at(location);
    List<Archive.Member> members = archive.members();
    long bytes = archive.bytes();
    // An entry that outgrows its stated size fails its checksum at once.
    entryBytes += members.stream().mapToDouble(Archive.Member::bytes).sum();
    entries += members.size();
    Expansion.checkEntries(whole(), entries);
    Expansion.check(whole(), file.bytes(), entryBytes);
    Map<String, Long> sizes = new LinkedHashMap<>();
    for (Archive.Member member : members) {
      if (sizes.put(member.name(), member.bytes()) != null) {
        throw Refusals.of(location.inside(member.name()), "is there twice. Unpack the one to read");
      }
    }
    if (sizes.containsKey(XlsxRecords.WORKBOOK_PART)) {
      WorkbookLimits.check(location, bytes, members);
      workbook(location, bytes);
      return;
    }
    FileNames.Sorted sorted = FileNames.sort(location + "!/", sizes.keySet(), warnings);
    if (!sorted.deltaTables().isEmpty()) {
      throw Refusals.of(location, "holds a Delta table. Unpack it first");
    }
    if (sorted.data().isEmpty()) {
      throw new Refusals.NoLoans(location, "holds no data files. Download it again");
    }
    for (String name : sorted.data()) {
      visit(location.inside(name), sizes.getOrDefault(name, 0L), depth);
    }
  }

  /** A sheet with no loan columns is one of notes, if another sheet has the loans. */
  private void workbook(Location location, long bytes) throws IOException {
    List<String> sheets = XlsxRecords.sheets(location);
    Expansion.checkSheets(location, sheets.size());
    MappingRules rules = request.wanted().mapping().rules();
    String chosen = rules.sheet();
    if (chosen != null && sheets.stream().noneMatch(chosen::equalsIgnoreCase)) {
      throw rules.refusal(
          "sheet",
          "names %s, which %s lacks. Its sheets are %s"
              .formatted(chosen, location, String.join(", ", sheets)));
    }
    int tablesBefore = tables.size();
    List<UnusableInputException> others = new ArrayList<>();
    for (String sheet :
        sheets.stream().filter(each -> chosen == null || chosen.equalsIgnoreCase(each)).toList()) {
      try {
        add(location.inside(sheet), sniffer -> sniffer.typed(new Format.Xlsx(), 2 * bytes), true);
      } catch (Refusals.NoRows | Refusals.NoLoans | Refusals.NoHeader e) {
        others.add(e);
      }
    }
    if (sheets.isEmpty()) {
      throw new Refusals.NoRows(location, "has no sheets");
    }
    for (UnusableInputException other : others) {
      if (tables.size() == tablesBefore
          && other instanceof Refusals.NoHeader
          && !NotLoanFiles.isNamedAsDictionary(location)) {
        throw other;
      }
    }
    leftOut.addAll(others);
  }

  private void add(Location location, IOFunction<Sniffer, Head> find, boolean byFolders)
      throws IOException {
    ColumnRequest wanted = request.wanted();
    Head head = find.apply(new Sniffer(location, request.settings(), wanted));
    boolean named = file.named() && location.entry() == null;
    if (Refusals.areRejected(head.names())
        || (!named && NotLoanFiles.areRejected(wanted.columnsIn(head.names())))) {
      throw Refusals.rejected(location);
    }
    Partition partition = byFolders ? Partition.of(location, head.names(), wanted) : Partition.NONE;
    head = head.with(partition);
    Domain domain = request.joining() ? Domain.of(head.names(), wanted) : null;
    Sniffer sniffer =
        new Sniffer(
            location, settingsFor(location), domain == null ? wanted : domain.share(wanted));
    Sniffer.Sniffed table = sniffer.sniff(head, partition, domain);
    if (!partition.values().isEmpty()) {
      table.facts().put("partition", partition.values());
    }
    if (domain != null) {
      table.facts().put("table", domain.toString());
    }
    Layout shared = request.layouts().computeIfAbsent(table.file().layout(), first -> first);
    tables.add(new Sniffer.Sniffed(table.file().with(shared), table.facts(), table.warnings()));
  }

  /** Nothing need be guessed about a file that we wrote. */
  private ReadSettings settingsFor(Location location) {
    return FileNames.isOwn(location.name())
        ? request
            .settings()
            .withDecimalMark(ReadSettings.DecimalMark.POINT)
            .withRateUnit(ReadSettings.RateUnit.PERCENT)
        : request.settings();
  }
}
