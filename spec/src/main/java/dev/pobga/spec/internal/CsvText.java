package dev.pobga.spec.internal;

/** Keeps users' names as text in a CSV file that a spreadsheet may open. */
public final class CsvText {
  /** A cell that starts with one of these is a formula to a spreadsheet. */
  private static final String FORMULA_STARTS = "=+-@\t\r";

  private CsvText() {}

  public static String asText(String name) {
    return FORMULA_STARTS.indexOf(name.charAt(0)) >= 0 ? "'" + name : name;
  }
}
