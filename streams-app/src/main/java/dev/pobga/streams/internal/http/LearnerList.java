package dev.pobga.streams.internal.http;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.network.Network;
import dev.pobga.spec.internal.json.Json;
import io.javalin.http.HttpStatus;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableSet;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The route that lists learners: filtered, sorted and in pages. */
final class LearnerList {
  static final String[] PARAMETERS = {
    "limit", "after", "match", "sort", "order", "offset", "agents", "attention"
  };

  private static final int MOST = 1000;
  private static final List<String> SORTS =
      List.of("name", "gain", "items", "decided", "used", "rejected", "held");

  private LearnerList() {}

  static void list(Backend backend, Exchange exchange) {
    Query query = exchange.query();
    Caller caller = exchange.caller();
    int limit = (int) query.whole("limit", 1, MOST, MOST);
    boolean listsAgents = query.flag("agents", true);
    boolean onlyTroubled = query.flag("attention", false);
    String match = fold(query.text("match"));
    NavigableSet<String> keys = backend.statuses().keys();
    // An agent whose network is unknown, or hidden from the caller, has no other row to count in.
    Predicate<String> isListed =
        key -> {
          String network = Network.learnerOf(key);
          return listsAgents
              || key.equals(network)
              || !caller.sees(network)
              || !keys.contains(network);
        };
    Function<Stream<String>, Stream<LearnerRow>> rowsOf =
        names ->
            names
                .filter(isListed)
                .filter(key -> fold(key).contains(match))
                .flatMap(key -> LearnerRow.of(backend.statuses(), key))
                .filter(row -> !onlyTroubled || row.needsAttention());

    Map<String, @Nullable Object> json =
        query.has("sort")
            ? sorted(query, limit, rowsOf.apply(caller.visible(keys)))
            : byName(query, limit, rowsOf.apply(after(query.text("after"), keys, caller)));
    json.put("total", caller.visible(keys).filter(isListed).count());
    json.put("lag", caller.seesAll() ? backend.lag().total() : null);
    exchange.reply(HttpStatus.OK, json);
  }

  /** Lower case alone would keep a final sigma apart from the other, and ß from SS. */
  private static String fold(String text) {
    return text.toLowerCase(Locale.ROOT).toUpperCase(Locale.ROOT);
  }

  private static Stream<String> after(String after, NavigableSet<String> keys, Caller caller) {
    return after.compareTo(caller.prefix()) < 0
        ? caller.visible(keys)
        : keys.tailSet(after, false).stream().takeWhile(caller::sees);
  }

  /** Reads only the statuses of the page. */
  private static Map<String, @Nullable Object> byName(
      Query query, int limit, Stream<LearnerRow> rows) {
    if (query.has("offset") || query.has("order")) {
      throw new InvalidInputException("offset and order need sort. Add one, as in sort=name.");
    }
    List<LearnerRow> page = rows.limit(limit + 1L).toList();
    return Json.object(
        "learners",
        page.subList(0, Math.min(limit, page.size())),
        "next",
        page.size() > limit ? page.get(limit - 1).learner() : null);
  }

  /** Reads every status that matches, and so can sum them too. */
  private static Map<String, @Nullable Object> sorted(
      Query query, int limit, Stream<LearnerRow> rows) {
    if (query.has("after")) {
      throw new InvalidInputException("a sorted list pages by offset. Leave out after.");
    }
    String sort = query.choice("sort", SORTS, "name");
    String order =
        query.choice("order", List.of("asc", "desc"), sort.equals("name") ? "asc" : "desc");
    long offset = query.whole("offset", 0, Long.MAX_VALUE, 0);
    List<LearnerRow> all = rows.sorted(comparator(sort, order.equals("desc"))).toList();
    List<LearnerRow> page = all.stream().skip(offset).limit(limit).toList();
    List<LearnerRow> others =
        Stream.concat(all.stream().limit(offset), all.stream().skip(offset + limit)).toList();
    return Json.object(
        "learners", page, "next", null, "matched", all.size(), "others", sums(others));
  }

  private static Map<String, @Nullable Object> sums(List<LearnerRow> rows) {
    return Json.object(
        "learners", rows.size(),
        "gains", LearnerRow.Headline.of(rows.stream().flatMap(LearnerRow::statuses)),
        "used", rows.stream().mapToLong(LearnerRow::used).sum(),
        "rejected", rows.stream().mapToLong(LearnerRow::rejected).sum(),
        "held", rows.stream().mapToLong(LearnerRow::held).sum());
  }

  /** Rows that lack the figure come last in either order, and ties stay in order of name. */
  private static Comparator<LearnerRow> comparator(String sort, boolean descending) {
    if (sort.equals("name")) {
      Comparator<LearnerRow> byName =
          Comparator.comparing(LearnerRow::learner, String.CASE_INSENSITIVE_ORDER);
      return descending ? byName.reversed() : byName;
    }
    return Comparator.comparingDouble(
        row -> {
          Number figure = figure(sort, row);
          return figure == null
              ? Double.POSITIVE_INFINITY
              : figure.doubleValue() * (descending ? -1 : 1);
        });
  }

  private static @Nullable Number figure(String sort, LearnerRow row) {
    return switch (sort) {
      case "gain" -> row.gains().isEmpty() ? null : row.gains().get(0).gain();
      case "items" -> row.items();
      case "decided" -> row.decided();
      case "used" -> row.used();
      case "rejected" -> row.rejected();
      default -> row.held();
    };
  }
}
