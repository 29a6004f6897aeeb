package dev.pobga.logs.internal.outlook;

import dev.pobga.core.internal.Items;
import dev.pobga.spec.internal.Spelling;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;

/**
 * Finds the items that one table of outlooks spells in another way than the spec does. Once the
 * table has been read, several threads may ask at once.
 */
final class RespeltItems {
  private final Set<String> named = new HashSet<>();

  /** For each list of items, what the names that it lacks were taken for. */
  private final Map<List<String>, Map<String, String>> spellings = new ConcurrentHashMap<>();

  /** Notes that a row of the table has this name. */
  void noteNamed(String name) {
    named.add(name);
  }

  /**
   * The one item of which the name is a spelling, unless the table has that one too. Otherwise it
   * is the name itself.
   */
  String itemFor(String name, Items items) {
    return spellings
        .computeIfAbsent(items.names(), none -> new ConcurrentHashMap<>())
        .computeIfAbsent(
            name,
            none -> {
              String key = Spelling.key(name);
              List<String> alike =
                  items.names().stream().filter(each -> Spelling.key(each).equals(key)).toList();
              return alike.size() == 1 && !named.contains(alike.get(0)) ? alike.get(0) : name;
            });
  }

  /** The names that have been taken for an item of another spelling, in order. */
  Set<String> names() {
    return spellings.values().stream()
        .flatMap(own -> own.entrySet().stream())
        .filter(entry -> !entry.getKey().equals(entry.getValue()))
        .map(Map.Entry::getKey)
        .collect(Collectors.toCollection(TreeSet::new));
  }
}
