package dev.pobga.logs.internal.table;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Text;
import dev.pobga.logs.internal.parse.LogErrors;
import java.util.List;

/**
 * Names the places in a log. A place is a file and a line in one number, which rises in the order
 * that the log is read. In the first file it is the line itself.
 */
public final class Places {
  private static final int LINE_BITS = 40;

  private final String log;
  private final List<String> files;

  /** Takes what messages call the whole log, and each of its files. */
  Places(String log, List<String> files) {
    this.log = log;
    this.files = files;
  }

  static long of(int file, long line) {
    return ((long) file << LINE_BITS) | line;
  }

  /** The position of the place's file among the log's. */
  public static int file(long place) {
    return (int) (place >>> LINE_BITS);
  }

  public static long line(long place) {
    return place & ((1L << LINE_BITS) - 1);
  }

  /** What messages call the whole log. */
  public String log() {
    return log;
  }

  public int files() {
    return files.size();
  }

  public String fileName(long place) {
    return files.get(file(place));
  }

  /** The place within a sentence: "line 3", or in a log of many files "line 3 of a.csv". */
  public String label(long place) {
    return "line " + line(place) + (files() == 1 ? "" : " of " + Text.printable(fileName(place)));
  }

  public InvalidInputException error(long place, String message) {
    return LogErrors.at(fileName(place), line(place), message);
  }
}
