package dev.pobga.logs.internal.table;

import java.util.regex.Pattern;

/** What the name of a file in a folder or an archive says of it. */
final class LogNames {
  static final String KINDS = "CSV, .xlsx, Parquet, JSON, Avro or zip";

  /** What systems, office programs and the writers of Parquet parts leave in a folder. */
  private static final Pattern LEFT_BY_SYSTEM =
      Pattern.compile(
          "(?i)~\\$.*|thumbs\\.db|ehthumbs\\.db|desktop\\.ini|__MACOSX|Icon\r"
              + "|_SUCCESS|_(common_)?metadata|_(started|committed)_\\w+");

  private static final Pattern NOTES =
      Pattern.compile("(?is)read[-_ ]?me([-_. ].*)?|(licen[cs]e|copying|changelog)(\\.txt|\\.md)?");

  private static final Pattern OTHER_KIND =
      Pattern.compile(
          "(?is).*~|.*\\.(?!(csv|tsv|tab|psv|txt|dat|jsonl?|ndjson|avro|xls[xm]|parquet|parq|pq|zip)$)[a-z][a-z\\d]{0,9}");

  private static final Pattern ZIPPED = Pattern.compile("(?i)\\.gz$");

  private LogNames() {}

  static boolean isLeftBySystem(String name) {
    return LEFT_BY_SYSTEM.matcher(name).matches();
  }

  /** Whether the file is a README or the like. */
  static boolean isNotes(String name) {
    return NOTES.matcher(name).matches();
  }

  static boolean mayBeLog(String name) {
    String plain = ZIPPED.matcher(name).replaceFirst("");
    return !isNotes(plain) && !OTHER_KIND.matcher(plain).matches();
  }

  /** Whether a folder is named for a column's value, as in {@code store=north}. */
  static boolean isPartition(String folder) {
    return folder.indexOf('=') > 0;
  }

  /**
   * Whether a folder holds the list of which parts beside it still count, and which are deleted.
   */
  static boolean isTransactionLog(String folder) {
    return folder.equals("_delta_log") || folder.equals(".hoodie");
  }
}
