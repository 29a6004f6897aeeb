package dev.pobga.logs.internal.parse;

import java.util.Currency;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The signs, codes and abbreviations of currencies. */
final class Money {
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

  private Money() {}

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
