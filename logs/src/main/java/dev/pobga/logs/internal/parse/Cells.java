package dev.pobga.logs.internal.parse;

import java.text.Normalizer;
import java.util.Locale;
import java.util.regex.Pattern;

/** What a cell's text looks like, before its column is understood. */
public final class Cells {
  private static final char BYTE_ORDER_MARK = 0xfeff;
  private static final char ZERO_WIDTH_SPACE = 0x200b;
  private static final char FIRST_COMBINING_MARK = 0x300;
  private static final Pattern PLACEHOLDER =
      Pattern.compile(
          "(?i)n/?a|n\\.a\\.|null|none|nil|using (ad set|campaign)"
              + " budget|\\\\N|[\\p{Pd}?.]+|#(n/a|[a-z/0]+[!?]|##+)");
  private static final Pattern SPACING = Pattern.compile("^#|[\\s\\p{Z}_]");

  private static final String TOTAL_WORD =
      "(?:(?:grand |sub-? ?)?totals?|sum|summe|gesamt(?:summe|ergebnis)?|totale|totaal"
          + "|total g[eé]n[eé]ral|total geral|итого|всего|合計|合计|总计|總計|総計|小計|합계|총계"
          + "|totalt|summa|i alt|yhteensä|razem|łącznie|suma|celkem|összesen|toplam|σύνολο)";
  private static final Pattern TOTAL_OF_KIND =
      Pattern.compile("(?iu)" + TOTAL_WORD + "\\h?[:：]\\h?\\p{L}.{0,60}");
  private static final Pattern TOTAL_ALONE = Pattern.compile("(?iu)" + TOTAL_WORD + ":?");
  private static final Pattern TOTAL =
      Pattern.compile("(?iu)" + TOTAL_WORD + "(?:[:_ ].{0,40})?|.{1,40}[ _]total");

  private Cells() {}

  /** Whether the cell is a word for a total, and no more. */
  public static boolean isTotalAlone(String cell) {
    return TOTAL_ALONE.matcher(cell).matches();
  }

  /** Whether the cell labels a total as ad platforms do: "Total: account". */
  public static boolean isTotalOfKind(String cell) {
    return cell.length() > 3
        && cell.charAt(0) > '9'
        && (cell.indexOf(':') > 0 || cell.indexOf('：') > 0)
        && TOTAL_OF_KIND.matcher(cell).matches();
  }

  /** Whether the cell is two dashes or more, which platforms write for a blank. */
  public static boolean isDashes(String cell) {
    return cell.length() > 1
        && Character.getType(cell.charAt(1)) == Character.DASH_PUNCTUATION
        && cell.chars().allMatch(c -> Character.getType(c) == Character.DASH_PUNCTUATION);
  }

  /** Whether the cell may label a total, as "Total: account" and "March Total" do. */
  public static boolean isTotal(String cell) {
    // Every row's time comes through here, and most start with a digit.
    return !cell.isEmpty()
        && (!Character.isDigit(cell.charAt(0)) || cell.endsWith("l") || cell.endsWith("L"))
        && TOTAL.matcher(cell).matches();
  }

  public static boolean isPadding(char c) {
    return c <= ' '
        || (c > 127 && (Character.isSpaceChar(c) || c == BYTE_ORDER_MARK || c == ZERO_WIDTH_SPACE));
  }

  /** The cell without the padding around it. */
  public static String trimmed(String cell) {
    int start = 0;
    int end = cell.length();
    while (start < end && isPadding(cell.charAt(start))) {
      start++;
    }
    while (start < end && isPadding(cell.charAt(end - 1))) {
      end--;
    }
    return cell.substring(start, end);
  }

  /** Whether the cell is a number or a date, in any spelling. */
  public static boolean isValue(String cell) {
    return isNumber(cell) || Dates.isDate(cell);
  }

  public static boolean isNumber(String cell) {
    return !Double.isNaN(Numbers.parse(cell, '.')) || !Double.isNaN(Numbers.parse(cell, ','));
  }

  /** Whether the cell stands for a missing number, as n/a and #DIV/0! do. */
  public static boolean isPlaceholder(String cell) {
    return PLACEHOLDER.matcher(cell).matches();
  }

  /** The name with each accent composed, since systems differ on how they store one. */
  public static String composed(String name) {
    for (int i = 0; i < name.length(); i++) {
      if (name.charAt(i) >= FIRST_COMBINING_MARK) {
        return Normalizer.normalize(name, Normalizer.Form.NFC);
      }
    }
    return name;
  }

  /** The name without its case and spacing. */
  public static String folded(String name) {
    return SPACING.matcher(composed(name)).replaceAll("").toLowerCase(Locale.ROOT);
  }
}
