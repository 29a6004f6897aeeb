package dev.pobga.cli.fuzz;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Random;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.apache.avro.io.BinaryData;

/**
 * Makes a few seeded edits to good inputs. It knows words, numbers and lines, so most of its inputs
 * get past the first checks, which few of Jazzer's do at the start.
 */
final class Mutator {
  private static final Pattern WORD = Pattern.compile("[\\w.+-]+");
  private static final List<String> WORDS =
      List.of(
          ("0|-0|1|-1|2|007|+0200|-05|0.5|1e-30|1e30|1e308|1e-999|1e999|NaN|Infinity|1000|65536"
               + "|2147483647|2147483648|9223372036854775807|-9223372036854775808|253402300799999|null|true|TRUE|~|[]|{}|[[]]|[null]|{a:"
               + " 1}|[a, a]|''|\"\"|&x [*x]|*x|!!set {a}|"
               + "|0000-01-01|9999-12-31|+999999999-12-31|2026-02-30|2026-W53|2026-13|24:00|99999d|\\ud800|%s|(|\\|\"|,|;|"
               + "\t|\r")
              .split("\\|", -1));
  private static final long[] NUMBERS = {
    0,
    1,
    -1,
    2,
    100,
    1 << 20,
    1 << 28,
    Integer.MAX_VALUE,
    Integer.MIN_VALUE,
    Long.MAX_VALUE,
    Long.MIN_VALUE,
    Double.doubleToLongBits(Double.NaN),
    Double.doubleToLongBits(1e300),
    Double.doubleToLongBits(-1)
  };

  // Each character stands for one byte.
  private final List<String> seeds;
  private final Random random;

  Mutator(List<byte[]> seeds, long seed) {
    this.seeds =
        seeds.stream().map(bytes -> new String(bytes, StandardCharsets.ISO_8859_1)).toList();
    random = new Random(seed);
  }

  byte[] next() {
    String input = any(seeds);
    do {
      input = edit(input);
      // Each edit can multiply the length, so a long input gets no more.
    } while (random.nextBoolean() && input.length() < 1 << 14);
    return input.getBytes(StandardCharsets.ISO_8859_1);
  }

  private String edit(String input) {
    int at = random.nextInt(input.length() + 1);
    boolean isText = input.chars().filter(c -> c < '\t').count() < 3;
    return switch (random.nextInt(isText ? 12 : 7)) {
      case 0 -> replace(input, at, 1, String.valueOf((char) random.nextInt(256)));
      case 1 -> replace(input, at, random.nextInt(4) == 0 ? input.length() : random.nextInt(9), "");
      case 2 -> replace(input, at, 0, word(input).repeat(1 << random.nextInt(12)));
      case 3, 4, 5 -> isText ? replaceWord(input, at, any(WORDS)) : replaceNumber(input, at);
      case 6, 7 -> replaceWord(input, at, word(any(seeds)));
      case 8 -> input.replace(word(input), any(WORDS));
      case 9 -> replaceWord(input, at, word(input));
      default -> {
        int start = input.lastIndexOf('\n', at) + 1;
        String line = any(List.of((random.nextBoolean() ? input : any(seeds)).split("\n", -1)));
        int old = random.nextBoolean() ? 0 : Math.max(0, input.indexOf('\n', start) + 1 - start);
        yield replace(input, start, old, line + "\n");
      }
    };
  }

  /** Writes a number as stored state has them, or as Avro does. */
  private String replaceNumber(String input, int at) {
    long number = NUMBERS[random.nextInt(NUMBERS.length)];
    byte[] bytes = ByteBuffer.allocate(10).order(ByteOrder.LITTLE_ENDIAN).putLong(number).array();
    boolean avro = random.nextInt(4) == 0;
    int length = avro ? BinaryData.encodeLong(number, bytes, 0) : 4 << random.nextInt(2);
    return replace(
        input, at, avro ? 1 : length, new String(bytes, 0, length, StandardCharsets.ISO_8859_1));
  }

  private String word(String input) {
    List<String> words = WORD.matcher(input).results().map(MatchResult::group).toList();
    return words.isEmpty() ? "a" : any(words);
  }

  private static String replaceWord(String input, int at, String word) {
    return WORD.matcher(input)
        .results()
        .filter(old -> old.end() > at)
        .findFirst()
        .map(old -> replace(input, old.start(), old.end() - old.start(), word))
        .orElse(input + word);
  }

  private static String replace(String input, int at, int length, String text) {
    return input.substring(0, at) + text + input.substring(Math.min(input.length(), at + length));
  }

  private String any(List<String> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}
