package dev.pobga.logs.internal.events;

import de.siegmar.fastcsv.writer.CsvWriter;
import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Amounts;
import dev.pobga.core.internal.Items;
import dev.pobga.core.internal.Limits;
import dev.pobga.core.internal.SeededRandom;
import dev.pobga.core.internal.Text;
import dev.pobga.core.internal.learner.Event;
import dev.pobga.core.internal.learner.SeenIds;
import dev.pobga.core.internal.model.Range;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.core.internal.state.Pages;
import dev.pobga.spec.internal.SpecFile;
import java.time.Instant;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * Writes events as the rows of a wide log, so that the one reader sorts, groups and splits them.
 * The columns are: order, time, learner, agent, total, each item's value, each item's spend, each
 * item's budget where the events are outcomes, when it was reported, and a last one that is never
 * blank, so that every row has the same width.
 */
final class EventRows {
  private static final int FIRST_VALUE = 5;

  private final Spec spec;
  private final Items items;
  private final boolean needsTime;
  private final Range range;

  private final Map<String, SeenIds> ids = new HashMap<>();
  private final Set<String> unlisted = new TreeSet<>();
  private final String[] row;
  private final boolean hasBudgets;
  private final int reportedAt;

  private long rows;
  private long timed;
  private long withSpent;
  private long repeats;
  private boolean withPlanned;
  private boolean withReported;
  private boolean ordered;
  private boolean byLearner;
  private boolean byAgent;

  EventRows(Spec spec, boolean needsTime) {
    this.spec = spec;
    this.needsTime = needsTime;

    items = spec.items();
    range = spec.model() == null ? Range.ANY : spec.model().observed();
    hasBudgets = spec.model() == null && spec.feedback().isOutcomes();
    reportedAt = FIRST_VALUE + (hasBudgets ? 3 : 2) * items.size();
    row = new String[reportedAt + 2];
  }

  /** Throws {@link InvalidInputException}, and writes nothing, if the event cannot be used. */
  void add(LoggedEvent logged, CsvWriter out) {
    Event event = logged.event();
    SeenIds seen =
        ids.computeIfAbsent(
            logged.learner() + "\n" + logged.agent(), key -> new SeenIds(new Pages.InMemory()));
    long id = event.id() == null ? 0 : SeededRandom.hash(event.id());
    if (event.id() != null && seen.contains(id)) {
      repeats++;
      return;
    }
    Long time = event.time() != null ? event.time() : logged.order();
    if (time == null && needsTime) {
      throw new InvalidInputException(
          "the event has no 'time', so it belongs to no period. Add one.");
    }
    Arrays.fill(row, "");
    row[0] = Long.toString(logged.order() == null ? rows : logged.order());
    row[1] = time == null ? "" : Instant.ofEpochMilli(time).toString();
    row[2] = Objects.toString(logged.learner(), "");
    row[3] = Objects.toString(logged.agent(), "");
    row[row.length - 1] = "0";
    placeOutcomes(event);
    if (event.spent() != null) {
      place("spent", event.spent(), Range.FROM_ZERO, FIRST_VALUE + items.size());
    }
    if (event.planned() != null && hasBudgets) {
      place("planned", event.planned(), Range.FROM_ZERO, FIRST_VALUE + 2 * items.size());
    }
    // On a topic, an event that does not say was reported when it was sent.
    Long reported = event.reported() != null ? event.reported() : logged.order();
    if (reported != null && spec.reports() != null) {
      row[reportedAt] = Instant.ofEpochMilli(reported).toString();
    }
    // A later report of a round need not repeat its spend.
    if (spec.needsPairing()
        && spec.reports() == null
        && rows > 0
        && (event.spent() != null) != (withSpent > 0)) {
      throw new InvalidInputException(
          "some events say what was 'spent' and some do not. Give it in all.");
    }
    out.writeRecord(row);
    withPlanned |= event.planned() != null;
    withReported |= !row[reportedAt].isEmpty();
    if (event.id() != null) {
      seen.add(id, event.keepIds());
    }
    rows++;
    timed += event.time() == null ? 0 : 1;
    withSpent += event.spent() == null ? 0 : 1;
    ordered |= logged.order() != null;
    byLearner |= logged.learner() != null;
    byAgent |= logged.agent() != null && spec.network() != null;
  }

  private void placeOutcomes(Event event) {
    if (isTotals()) {
      if (event.total() == null || !Double.isFinite(event.total())) {
        throw new InvalidInputException(
            "the event has no finite 'total', which 'feedback: totals' needs.");
      }
      row[4] = event.total().toString();
      return;
    }
    if (event.values() == null) {
      throw new InvalidInputException(
          "the event has no 'values'. Give a map by item, or an array in the spec's order.");
    }
    boolean replaces = spec.reports() != null && spec.reports().replace();
    if ((spec.model() != null || !spec.feedback().isOutcomes()) && !replaces) {
      Arrays.fill(row, FIRST_VALUE, FIRST_VALUE + items.size(), "0");
    }
    place("values", event.values(), range, FIRST_VALUE);
  }

  private boolean isTotals() {
    return spec.model() == null && spec.feedback().isOneNumber();
  }

  private void place(String field, Amounts amounts, Range allowed, int first) {
    String[] names = amounts.names();
    double[] values = amounts.values();
    if (names == null && values.length != items.size()) {
      throw new InvalidInputException(
          "'%s' has %d numbers, but there are %d items. Give one for each, or a map by name."
              .formatted(field, values.length, items.size()));
    }
    for (int k = 0; k < values.length; k++) {
      String name = names == null ? items.name(k) : names[k];
      int position = names == null ? k : items.indexOf(name);
      if (!allowed.holds(values[k])) {
        throw new InvalidInputException(
            "'%s' gives %s for %s. It must be %s."
                .formatted(field, Text.number(values[k]), Text.quote(name), allowed.words()));
      }
      if (position >= 0) {
        row[first + position] = Double.toString(values[k]);
      } else if (unlisted.size() < Limits.MAX_ITEMS) {
        unlisted.add(name);
      }
    }
  }

  long count() {
    return rows;
  }

  /** The spec with a log section that reads these rows. */
  SpecFile describe(SpecFile file) {
    // A topic keeps the order in which the service read its events.
    boolean byTime = needsTime || (!ordered && timed == rows);
    boolean spent = withSpent > 0 && (spec.needsPairing() || file.logIsCensored());
    return file.with("log.header", "false")
        .with("log.separator", ",")
        .with("log.decimal", ".")
        .with("log.encoding", "UTF-8")
        .with("log.date_format", byTime ? null : "number")
        .with("log.time", byTime ? "2" : "1")
        .with("log.learner", byLearner ? "3" : null)
        .with("log.agent", byAgent ? "4" : null)
        .with("log.value", isTotals() ? "5" : null)
        .with("log.items", isTotals() ? null : columns(FIRST_VALUE))
        .with("log.spent", spent ? columns(FIRST_VALUE + items.size()) : null)
        .with(
            "log.planned",
            spent && withPlanned && hasBudgets ? columns(FIRST_VALUE + 2 * items.size()) : null)
        .with("log.reported", withReported ? Integer.toString(reportedAt + 1) : null)
        .with("log.round", null)
        .with("log.item", null);
  }

  private List<String> columns(int first) {
    return IntStream.rangeClosed(first + 1, first + items.size())
        .mapToObj(Integer::toString)
        .toList();
  }

  void report(Consumer<String> warnings) {
    if (repeats > 0) {
      warnings.accept(
          String.format(Locale.ROOT, "%,d events repeat an id, and count once.", repeats));
    }
    if (!unlisted.isEmpty()) {
      warnings.accept(
          "These are not among the spec's items, and are left out: " + Text.list(unlisted) + ".");
    }
  }
}
