package dev.pobga.core.internal.spec;

import static java.util.Objects.requireNonNullElse;

import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.temporal.IsoFields;
import java.util.Locale;
import java.util.NavigableMap;

/**
 * A spec's {@code pace}: a budget for each week, month or quarter. Such a term is known by its
 * first day.
 *
 * @param per the length of a term
 * @param totals the budgets that are named, by term; one number for all terms is under {@link
 *     LocalDate#MIN}
 * @param countsPlans whether the learner's own plans use up the budget, whatever spend is reported
 */
public record Pace(Per per, NavigableMap<LocalDate, Double> totals, boolean countsPlans) {
  /** The lengths of a term. Weeks start on Monday. */
  public enum Per {
    WEEK,
    MONTH,
    QUARTER;

    /** The first day of the term that holds this day. */
    public LocalDate startOf(LocalDate day) {
      return switch (this) {
        case WEEK -> day.with(DayOfWeek.MONDAY);
        case MONTH -> day.withDayOfMonth(1);
        case QUARTER -> day.with(IsoFields.DAY_OF_QUARTER, 1);
      };
    }

    /** The first day of the term after the one that starts on this day. */
    public LocalDate after(LocalDate start) {
      return this == WEEK ? start.plusWeeks(1) : start.plusMonths(this == MONTH ? 1 : 3);
    }

    public String key() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** Whether the spec gives this term's budget. */
  public boolean names(LocalDate term) {
    return totals.containsKey(term) || totals.containsKey(LocalDate.MIN);
  }

  /** A term's budget. One that is not named has that of the last before it, or else the first. */
  public double totalOf(LocalDate term) {
    return requireNonNullElse(totals.floorEntry(term), totals.firstEntry()).getValue();
  }
}
