package dev.pobga.spec.internal;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Items;
import dev.pobga.core.internal.Limits;
import dev.pobga.core.internal.Text;
import dev.pobga.core.internal.Vectors;
import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A value in a spec, with its place in the file for messages. Scalars keep the text that was typed,
 * so an item called {@code 007} or {@code no} stays what it is.
 *
 * @param source the file's name
 * @param line its line, from 1
 * @param path the keys that lead to it, such as {@code set.total}
 * @param value a string, a list of nodes, a map of nodes, or null for a blank
 */
record Node(String source, int line, String path, @Nullable Object value) {
  private static final Pattern NUMBER =
      Pattern.compile("[-+]?(\\d[\\d_]{0,60}+\\.?\\d{0,60}+|\\.\\d{1,60}+)([eE][-+]?\\d{1,3})?");

  static InvalidInputException error(String source, int line, String problem) {
    return new InvalidInputException(source + ":" + line + ": " + problem);
  }

  InvalidInputException error(String problem) {
    return error(source, line, path.isEmpty() ? problem : Text.printable(path) + ": " + problem);
  }

  /** Runs a check that knows nothing of files, and puts this place in its error. */
  <T> T checking(Supplier<T> check) {
    try {
      return check.get();
    } catch (InvalidInputException e) {
      throw error(String.valueOf(e.getMessage()));
    }
  }

  boolean isMap() {
    return value instanceof Map;
  }

  boolean isList() {
    return value instanceof List;
  }

  boolean is(String word) {
    return value instanceof String text && text.equalsIgnoreCase(word);
  }

  @SuppressWarnings("unchecked") // SpecReader builds only these shapes.
  Map<String, Node> map() {
    if (value == null) {
      return Map.of();
    }
    if (!isMap()) {
      throw error("expected keys and values, such as {name: value}, but found " + found() + ".");
    }
    return (Map<String, Node>) value;
  }

  @SuppressWarnings("unchecked") // SpecReader builds only these shapes.
  List<Node> list() {
    if (value == null || !isList()) {
      throw error("expected a list, such as [a, b], but found " + found() + ".");
    }
    return (List<Node>) value;
  }

  /** Refuses any key but these. */
  Node allowing(String... keys) {
    List<String> known = List.of(keys);
    map()
        .forEach(
            (key, child) -> {
              if (!known.contains(key)) {
                throw child.error("unknown key. " + Text.allowed(key, known));
              }
            });
    return this;
  }

  /** The child under a key; a blank one where the key is absent. */
  Node get(String key) {
    Node child = map().get(key);
    return child != null ? child : new Node(source, line, childPath(path, key), null);
  }

  static String childPath(String path, String key) {
    return path.isEmpty() ? key : path + "." + key;
  }

  boolean isGiven() {
    return value != null;
  }

  /** This node, which must be given; the example shows the user what to add. */
  Node required(String example) {
    if (value == null) {
      throw error("missing. Add it, as in '" + example + "'.");
    }
    return this;
  }

  /** Refuses this key if it is given. */
  void refuse(String why) {
    if (isGiven()) {
      throw error(why);
    }
  }

  String text() {
    if (value instanceof String text) {
      return text;
    }
    throw error("expected text, but found " + found() + ".");
  }

  @Nullable String textOrNull() {
    return isGiven() ? text() : null;
  }

  /** The name of a learner, item, group or agent. */
  String name() {
    String name = text();
    if (name.isBlank() || Text.length(name) > Limits.MAX_NAME_CHARS) {
      throw error("a name must have 1 to " + Limits.MAX_NAME_CHARS + " characters.");
    }
    return name;
  }

  /** A name that is part of a Kafka key. */
  String keyName() {
    String name = name();
    if (name.contains("@") || !name.equals(Text.printable(name.strip()))) {
      throw error("this name cannot hold '@', control characters or outer spaces.");
    }
    return name;
  }

  List<String> names() {
    return list().stream().map(Node::name).toList();
  }

  double signed() {
    BigDecimal exact = decimal();
    if (exact == null) {
      throw error("expected a plain number, such as 1200.5, but found " + found() + ".");
    }
    return exact.doubleValue();
  }

  /** A number of either sign, within the limits of size. */
  double bounded() {
    double number = signed();
    if (Math.abs(number) > Limits.MAX_AMOUNT
        || (number != 0 && Math.abs(number) < Limits.MIN_AMOUNT)) {
      throw error("must be 0 or between 1e-30 and 1e30, but is " + found() + ". Change the units.");
    }
    return number;
  }

  /** The keys but one, as the maps, lists, doubles and strings that a user's own kind is given. */
  Map<String, Object> options(String except) {
    Map<String, Object> options = new TreeMap<>();
    map()
        .forEach(
            (key, child) -> {
              if (child.isGiven() && !key.equals(except)) {
                options.put(key, child.plain());
              }
            });
    return options;
  }

  private Object plain() {
    if (isMap() || isList()) {
      return isMap() ? options("") : list().stream().map(Node::plain).toList();
    }
    BigDecimal number = decimal();
    return number != null ? (Object) number.doubleValue() : text();
  }

  /** A number from zero up. */
  double amount() {
    double number = bounded();
    if (number < 0) {
      throw error("must not be negative, but is " + found() + ".");
    }
    return Math.abs(number);
  }

  double positive() {
    double number = amount();
    if (number == 0) {
      throw error("must be above zero.");
    }
    return number;
  }

  double positiveOr(double otherwise) {
    return isGiven() ? positive() : otherwise;
  }

  /** The exact number that this is, or null. */
  @Nullable BigDecimal decimal() {
    boolean isNumber = value instanceof String text && NUMBER.matcher(text).matches();
    return isNumber ? new BigDecimal(text().replace("_", "")).stripTrailingZeros() : null;
  }

  long whole(long least, long most) {
    BigDecimal number = decimal();
    if (number != null
        && number.scale() <= 0
        && number.compareTo(BigDecimal.valueOf(least)) >= 0
        && number.compareTo(BigDecimal.valueOf(most)) <= 0) {
      return number.longValue();
    }
    throw error(
        "expected a whole number from %d to %d, but found %s.".formatted(least, most, found()));
  }

  int countOr(int otherwise, int most) {
    return isGiven() ? (int) whole(1, most) : otherwise;
  }

  boolean flagOr(boolean otherwise) {
    if (is("true") || is("yes") || is("on")) {
      return true;
    }
    if (is("false") || is("no") || is("off")) {
      return false;
    }
    if (isGiven()) {
      throw error("expected true or false, but found " + found() + ".");
    }
    return otherwise;
  }

  /** One of some words; the first if none is given. */
  String choice(String... words) {
    if (!isGiven()) {
      return words[0];
    }
    for (String word : words) {
      if (is(word)) {
        return word;
      }
    }
    throw error(found() + " is not known here. " + Text.suggest(text(), List.of(words)));
  }

  /** One of an enum's constants, spelled in lower case. */
  <E extends Enum<E>> E constant(Class<E> type) {
    String[] words =
        Arrays.stream(type.getEnumConstants())
            .map(constant -> constant.name().toLowerCase(Locale.ROOT))
            .toArray(String[]::new);
    return Enum.valueOf(type, choice(words).toUpperCase(Locale.ROOT));
  }

  long millisOr(long otherwise) {
    if (!isGiven()) {
      return otherwise;
    }
    String text = text();
    return checking(() -> Durations.parse(text).toMillis());
  }

  ZoneId zone() {
    try {
      return ZoneId.of(text());
    } catch (DateTimeException e) {
      throw error(
          found()
              + " is not a time zone, as Europe/Paris is. "
              + Text.suggest(text(), new TreeSet<>(ZoneId.getAvailableZoneIds())));
    }
  }

  /** One number for all items, or a map in which items that are not named get the default. */
  double[] byItem(Items items, double otherwise, ToDoubleFunction<Node> number) {
    if (!isMap()) {
      return Vectors.filled(items.size(), isGiven() ? number.applyAsDouble(this) : otherwise);
    }
    double[] values = Vectors.filled(items.size(), otherwise);
    map()
        .forEach((name, child) -> values[child.indexOf(name, items)] = number.applyAsDouble(child));
    return values;
  }

  /** The position of an item that this node names. */
  int indexOf(String name, Items items) {
    return indexOf(name, items, "an item");
  }

  /** The position of some other thing that this node names. */
  int indexOf(String name, Items items, String what) {
    int index = items.indexOf(name);
    if (index < 0) {
      throw error(Text.quote(name) + " is not " + what + ". " + Text.suggest(name, items.names()));
    }
    return index;
  }

  private String found() {
    if (value instanceof String text) {
      return Text.quote(text);
    }
    return value == null ? "nothing" : isMap() ? "keys and values" : "a list";
  }
}
