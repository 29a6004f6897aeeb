package dev.pobga.spec.internal;

import dev.pobga.core.internal.Text;
import dev.pobga.core.internal.set.PlanSet;
import dev.pobga.core.internal.spec.Algorithm;
import dev.pobga.core.internal.spec.Calendar;
import dev.pobga.core.internal.spec.Pace;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads a spec's {@code pace}. */
final class PaceSection {
  private static final Pattern QUARTER = Pattern.compile("(\\d{4})-?[Qq]([1-4])");

  private PaceSection() {}

  static @Nullable Pace read(Node root, Algorithm algorithm, PlanSet set) {
    Node pace = root.get("pace");
    if (!pace.isGiven()) {
      return null;
    }
    pace.allowing("total", "per", "counts");
    Node total = pace.get("total").required("total: 120000");
    Pace.Per per = pace.get("per").required("per: month").constant(Pace.Per.class);
    Calendar every = algorithm.every();
    if (every == null) {
      throw pace.error(
          "this needs rounds that have dates. Set algorithm.every, and for a table log.time.");
    }
    if (root.get("network").isGiven()) {
      throw pace.error(
          "a network's agents must agree on one set, and each sees only its own spend. Remove"
              + " 'pace' or 'network'.");
    }
    if (!set.hasTotal()) {
      throw pace.error(
          "this gives each round a total, and this kind of set has none. Use a budget or a flow.");
    }
    if (every.unit() == ChronoUnit.MONTHS && per == Pace.Per.WEEK) {
      throw pace.get("per")
          .error("a week is shorter than a round. Use 'month' or 'quarter', or shorter rounds.");
    }
    long rounds =
        (per == Pace.Per.WEEK ? 7 : per == Pace.Per.MONTH ? 31 : 92)
            * Duration.ofDays(1).toMillis()
            / every.unit().getDuration().toMillis();
    if (algorithm.lateBlocks() < rounds) {
      throw pace.error(
          "a %s has up to %,d rounds, and the learner remembers only its last %,d. Set 'algorithm.late_blocks: %d'."
              .formatted(per.key(), rounds, algorithm.lateBlocks(), rounds));
    }
    NavigableMap<LocalDate, Double> totals = new TreeMap<>();
    if (!total.isMap()) {
      totals.put(LocalDate.MIN, total.amount());
    } else {
      total
          .map()
          .forEach(
              (name, budget) -> {
                if (totals.put(term(name, budget, per), budget.amount()) != null) {
                  throw budget.error("this " + per.key() + " is given twice. Remove one.");
                }
              });
    }
    if (totals.isEmpty()) {
      throw total.error(
          "names no " + per.key() + ". Give one number, or add one as in " + example(per) + ".");
    }
    return new Pace(per, totals, pace.get("counts").choice("spent", "plans").equals("plans"));
  }

  /** A term is named by its first day, or as a month, a quarter or an ISO week. */
  private static LocalDate term(String name, Node place, Pace.Per per) {
    try {
      Matcher quarter = QUARTER.matcher(name);
      boolean isWeek = name.contains("W");
      boolean isMonth = name.length() == 7 && !quarter.matches();
      LocalDate day =
          quarter.matches()
              ? LocalDate.of(
                  Integer.parseInt(quarter.group(1)), 3 * Integer.parseInt(quarter.group(2)) - 2, 1)
              : isWeek
                  ? LocalDate.parse(name + "-1", DateTimeFormatter.ISO_WEEK_DATE)
                  : LocalDate.parse(isMonth ? name + "-01" : name);
      Pace.Per named =
          quarter.matches()
              ? Pace.Per.QUARTER
              : isWeek ? Pace.Per.WEEK : isMonth ? Pace.Per.MONTH : per;
      if (named == per && per.startOf(day).equals(day)) {
        return day;
      }
    } catch (DateTimeException e) {
      // The message below covers it.
    }
    throw place.error(
        "%s does not name a %s. Write it as in %s, or give its first day."
            .formatted(Text.quote(name), per.key(), example(per)));
  }

  private static String example(Pace.Per per) {
    return switch (per) {
      case WEEK -> "{2026-W37: 30000}";
      case MONTH -> "{2026-09: 120000}";
      case QUARTER -> "{2026-Q3: 360000}";
    };
  }
}
