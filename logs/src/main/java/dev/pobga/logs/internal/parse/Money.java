package dev.pobga.logs.internal.parse;

import java.util.Currency;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The signs, codes and abbreviations of currencies. */
public final class Money {
  private static final Pattern SIGN =
      Pattern.compile(
          " ?((?:[A-Z]{1,3} ?)?\\p{Sc}(?: ?[A-Z]{2,3})?|[A-Z]{3}(?!\\p{L})|\\p{L}[\\p{L}\\p{M}./]*)"
              + " ?");

  /** These are money wherever they stand. */
  private static final Pattern CERTAIN =
      Pattern.compile(
          ".*\\p{Sc}.*|USD|EUR|GBP|CHF|JPY|CNY|INR|CAD|AUD|BRL|SEK|NOK|DKK|PLN|kr|Rs|Rp|(?iu:(?:rs|rp|kr"
              + "|s?fr)\\.|zł|kč|лв\\.?|руб\\.?|р\\.|грн\\.?|дин\\.?|円|元|원|đ|บาท|रु\\.?|रू\\.?"
              + "|[ردج]\\.[إسكمبعق]\\.?|[SB]/\\.?)");

  private static final Pattern ABBREVIATION =
      Pattern.compile(
          "R|RM|Ft|TL|KM|(?i:rs|rp|kr|s?fr|zl|kc|kn|lei|din|tk|[ktu]shs?|dhs?|rmb|nis|usd|eur|gbp"
              + "|inr|chf|euros?|dollars?|rupees?|yen|yuan)\\.?");

  /** The codes that are also words, as in "TOP 10". */
  private static final Pattern WORD = Pattern.compile("ALL|BOB|CUP|GEL|MOP|PEN|SOS|TOP|KM|R");

  /** The ways to write one currency, where there are several. */
  private static final List<String> ALIKE =
      List.of(
          " usd $ us$ $us dollar dollars ",
          " eur € euro euros ",
          " gbp £ ",
          " jpy ¥ ￥ 円 yen ",
          " cny ¥ ￥ 元 rmb yuan ",
          " inr ₹ rs rupee rupees रु रू ",
          " sek kr ",
          " nok kr ",
          " dkk kr ",
          " chf fr sfr ",
          " pln zł zl ",
          " czk kč kc ",
          " brl r$ ",
          " zar r ",
          " rub ₽ руб р ",
          " krw ₩ 원 ",
          " cad c$ ca$ ",
          " aud a$ au$ ",
          " idr rp ",
          " try ₺ tl ");

  private static final Pattern SYMBOL = Pattern.compile("[A-Z]{0,2}\\p{Sc}");
  private static final Pattern CODE = Pattern.compile("(?<![a-z])[a-z]{3}(?![a-z])");
  private static final Pattern NOT_SIGN = Pattern.compile("(?i)\\d(.*\\d)?( ?(lakh|lac|crore)s?)?");

  private Money() {}

  /** The currency that is written in a number's cell, or null. */
  public static @Nullable String signOf(String number) {
    Matcher found = SIGN.matcher(NOT_SIGN.matcher(number).replaceFirst("0"));
    return found.find() ? found.group(1) : null;
  }

  /** Whether the cell is a currency's code or symbol, and no more. */
  public static boolean isName(String cell) {
    return !cell.isEmpty()
        && cell.length() <= 3
        && (isCode(cell.toUpperCase(Locale.ROOT)) || SYMBOL.matcher(cell).matches());
  }

  /** Whether a heading gives its column's currency, as "Cost (EUR)" and "cost_usd" do. */
  public static boolean isNamedIn(String heading) {
    return Stream.of(heading.toUpperCase(Locale.ROOT).split("[^\\p{L}\\p{Sc}]+"))
        .anyMatch(word -> isName(word) && !WORD.matcher(word).matches());
  }

  /** Whether two signs stand for one currency, as $ and USD do. */
  public static boolean areSame(String sign, String other) {
    if (sign.equals(other)) {
      return true;
    }
    String a = plain(sign);
    String b = plain(other);
    return a.equals(b) || ALIKE.stream().anyMatch(ways -> ways.contains(a) && ways.contains(b));
  }

  /** The sign between spaces. Its code stands for it where it has one, as "$ CAD" does. */
  private static String plain(String sign) {
    String lower = sign.toLowerCase(Locale.ROOT).replaceAll("[. ]", "");
    Matcher code = CODE.matcher(lower);
    return " " + (code.find() ? code.group() : lower) + " ";
  }

  /**
   * What stands on one side of a number's digits, without its currency; null if it has other words.
   *
   * @param expected whether anything else shows that this is an amount. R03 and PEN1 may be names
   */
  static @Nullable String without(String side, boolean expected) {
    Matcher found = SIGN.matcher(side);
    if (!found.find()) {
      return side;
    }
    String sign = found.group(1);
    boolean apart = found.group().length() > sign.length() && !WORD.matcher(sign).matches();
    boolean money =
        CERTAIN.matcher(sign).matches()
            || ((expected || apart) && (ABBREVIATION.matcher(sign).matches() || isCode(sign)));
    return money ? found.replaceFirst("") : null;
  }

  private static boolean isCode(String sign) {
    try {
      return sign.length() == 3
          && sign.equals(sign.toUpperCase(Locale.ROOT))
          && Currency.getInstance(sign).getDefaultFractionDigits() >= 0;
    } catch (IllegalArgumentException e) {
      return false;
    }
  }
}
