package dev.pobga.replay.internal.plan;

import java.util.List;
import java.util.Set;

/** The entries of a decision's {@code binding} that are about one item. */
public final class ItemLimits {
  private static final List<String> KINDS = List.of("min", "max", "min_if_used", "ceiling");

  private ItemLimits() {}

  public static boolean isOfAnItem(String limit) {
    return KINDS.stream().anyMatch(kind -> limit.startsWith(kind + ":"));
  }

  /** The limit that an item is at, in a few words; empty if it is at none. */
  public static String inWords(String item, double amount, Set<String> binding) {
    List<String> limits = of(item, binding);
    if (limits.contains("max")) {
      return amount == 0 ? "closed" : limits.contains("min") ? "fixed" : "at its max";
    }
    if (limits.contains("ceiling")) {
      return "cannot spend more";
    }
    if (limits.contains("min_if_used")) {
      return amount == 0 ? "off, as its min_if_used would not pay" : "at its min_if_used";
    }
    return limits.contains("min") ? "at its min" : "";
  }

  /** The kinds of limit that this item touches. */
  public static List<String> of(String item, Set<String> binding) {
    return KINDS.stream().filter(kind -> binding.contains(kind + ":" + item)).toList();
  }
}
