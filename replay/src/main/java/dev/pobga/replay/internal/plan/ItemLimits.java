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

  /** The kinds of limit that this item touches. */
  public static List<String> of(String item, Set<String> binding) {
    return KINDS.stream().filter(kind -> binding.contains(kind + ":" + item)).toList();
  }
}
