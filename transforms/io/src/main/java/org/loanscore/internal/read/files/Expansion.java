package org.loanscore.internal.read.files;

/** The limits on how far a packed file may expand. */
public final class Expansion {
  /** Real loan files expand 4 to 8 times. */
  private static final int MAX_TIMES = 500;

  private static final long FREE_BYTES = 32 << 20;

  /** An archive can be made to hold itself. */
  private static final int MAX_DEPTH = 4;

  /** About how much larger loans are as plain CSV than packed. */
  private static final int USUAL_TIMES = 5;

  /** Each has an entry in run.json, which must stay small enough to read. */
  private static final int MAX_ENTRIES = 50_000;

  /** Opening a sheet reads its whole workbook. */
  private static final int MAX_SHEETS = 2000;

  private Expansion() {}

  /** About how many bytes of loans so many packed ones give. */
  public static long estimate(long packedBytes) {
    return USUAL_TIMES * packedBytes;
  }

  /** Refuses a file of which so few bytes give so many. */
  public static void check(Location file, long packedBytes, double unpackedBytes) {
    if (unpackedBytes > FREE_BYTES + MAX_TIMES * packedBytes) {
      throw Refusals.of(
          file,
          "expands more than %d times, which no loan file does. If it is one, unpack it to CSV first"
              .formatted(MAX_TIMES));
    }
  }

  public static void checkDepth(Location file, int archives) {
    if (archives > MAX_DEPTH) {
      throw Refusals.of(file, "is packed deeper than the limit of 4 archives. Unpack it first");
    }
  }

  public static void checkEntries(Location file, int entries) {
    if (entries > MAX_ENTRIES) {
      throw Refusals.of(
          file, "holds more than the limit of 50,000 files. Unpack or split it first");
    }
  }

  public static void checkSheets(Location file, int sheets) {
    if (sheets > MAX_SHEETS) {
      throw Refusals.of(file, "holds more than the limit of 2,000 sheets. Split it first");
    }
  }
}
