package dev.pobga.spec.internal;

import dev.pobga.core.internal.Limits;
import dev.pobga.core.internal.Vectors;
import dev.pobga.core.internal.spec.Siblings;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** Reads and writes {@code forecast.siblings}, which a template's pool adds to a learner's spec. */
final class SiblingsSection {
  static final String PATH = "forecast.siblings";

  /** More digits would only lengthen every learner's spec. */
  private static final MathContext DIGITS = new MathContext(4);

  private SiblingsSection() {}

  static @Nullable Siblings read(Node node) {
    if (!node.isGiven()) {
      return null;
    }
    node.allowing("season", "items", "features");
    double[] season =
        node.get("season").isGiven() ? numbers(node.get("season"), Node::amount) : new double[0];
    Map<String, double[]> items = new TreeMap<>();
    node.get("items")
        .map()
        .forEach(
            (name, item) -> {
              double[] numbers = numbers(item, Node::amount);
              if ((numbers.length != 1 && numbers.length != 1 + season.length) || numbers[0] == 0) {
                throw item.error(
                    "give the item's size, above 0, and perhaps a number for each phase.");
              }
              items.put(name, numbers);
            });
    Map<String, Siblings.Effect> features = new TreeMap<>();
    node.get("features")
        .map()
        .forEach(
            (name, feature) -> {
              double[] numbers = numbers(feature, Node::bounded);
              if (numbers.length != 2) {
                throw feature.error(
                    "give the feature's slope and its ordinary value, as in [0.4, 0].");
              }
              features.put(name, new Siblings.Effect(numbers[0], numbers[1]));
            });
    return new Siblings(season, items, features);
  }

  private static double[] numbers(Node list, ToDoubleFunction<Node> number) {
    return list.list().stream().mapToDouble(number).toArray();
  }

  /** The section for a learner that has these items. */
  static Node of(Node place, Siblings siblings, List<String> items) {
    Map<String, Node> own = new LinkedHashMap<>();
    for (String item : items) {
      double[] numbers = siblings.items().get(item);
      if (numbers != null) {
        own.put(item, list(place, numbers));
      }
    }
    Map<String, Node> features = new LinkedHashMap<>();
    siblings
        .features()
        .forEach(
            (name, effect) -> features.put(name, list(place, effect.slope(), effect.ordinary())));
    return at(
        place,
        Map.of(
            "season", list(place, siblings.season()),
            "items", at(place, own),
            "features", at(place, features)));
  }

  private static Node list(Node place, double... numbers) {
    return at(place, Arrays.stream(numbers).mapToObj(each -> at(place, text(each))).toList());
  }

  private static String text(double number) {
    return Math.abs(number) >= Limits.MIN_AMOUNT
        ? new BigDecimal(Vectors.clamp(number, -Limits.MAX_AMOUNT, Limits.MAX_AMOUNT), DIGITS)
            .toString()
        : "0";
  }

  private static Node at(Node place, Object value) {
    return new Node(place.source(), place.line(), PATH, value);
  }
}
