package dev.pobga.spec.internal;

import dev.pobga.spec.internal.json.Json;
import java.math.BigDecimal;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A spec as JSON text in one spelling, with keys sorted and numbers normalised, so that two specs
 * that say the same thing compare equal.
 */
final class CanonicalJson {
  /**
   * Keys whose values are names or other text, and so stay text however much they look like
   * numbers.
   */
  private static final Set<String> NAMES =
      Set.of(
          "learner",
          "description",
          "items",
          "algorithm.timezone",
          "reward.model",
          "set.kind",
          "set.groups.name",
          "set.groups.items",
          "set.constraints.name",
          "set.pairs.item",
          "set.pairs.row",
          "set.pairs.column",
          "set.edges.item",
          "set.edges.from",
          "set.edges.to",
          "set.source",
          "set.sink",
          "network.edges",
          "network.edges.from",
          "network.edges.to");

  private CanonicalJson() {}

  static String of(Node root) {
    return Json.write(plain(root));
  }

  private static @Nullable Object plain(Node node) {
    if (node.isMap()) {
      Map<String, @Nullable Object> sorted = new TreeMap<>();
      node.map().forEach((key, child) -> sorted.put(key, plain(child)));
      sorted.values().removeIf(Objects::isNull);
      return sorted;
    }
    if (node.isList()) {
      // A list of agents is names, where a single value is a count.
      return node.path().equals("network.agents")
          ? node.names()
          : node.list().stream().map(CanonicalJson::plain).toList();
    }
    String text = node.textOrNull();
    if (text == null
        || NAMES.contains(node.path())
        || node.path().startsWith("network.remote.")
        || node.path().startsWith("log.")) {
      return text;
    }
    BigDecimal number = node.decimal();
    if (number != null) {
      BigDecimal plain = number.scale() < 0 ? number.setScale(0) : number;
      // One that is too long to be read back when it is spelled out keeps its own spelling.
      return new Node("", 0, "", plain.toString()).decimal() != null ? plain : text;
    }
    return node.is("true") || node.is("false") ? (Object) node.is("true") : text;
  }
}
