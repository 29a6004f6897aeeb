package dev.pobga.logs.internal.playback;

import dev.pobga.core.internal.forecast.Seasons;
import dev.pobga.core.internal.spec.Calendar;
import dev.pobga.core.internal.spec.ForecastSettings;
import dev.pobga.logs.internal.read.Log;
import dev.pobga.spec.internal.LogOptions;
import dev.pobga.spec.internal.SpecFile;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;

/** Settles the calendar of a spec that keeps one offline, once its log has been read. */
final class Calendars {
  private Calendars() {}

  /**
   * The change that gives a spec the calendar by which its log is played.
   *
   * @param asRead the spec with what the log's format says about it
   */
  static UnaryOperator<SpecFile> of(
      SpecFile given, SpecFile asRead, Log log, Consumer<String> warnings) {
    if (!given.keepsCalendar() || given.has("algorithm.every")) {
      return UnaryOperator.identity();
    }
    Calendar dropped = given.droppedCalendar();
    if (dropped != null && asRead.has("algorithm.every")) {
      return spec -> spec.withCalendar(dropped);
    }
    LogOptions.Period period = log.period();
    if (period != null && asRead.log().findsPeriod()) {
      warnings.accept(
          "each round of the log is one %s, so that is the learner's calendar. Set 'algorithm.every: %s' to get the same live."
              .formatted(period.key(), period.key()));
      Calendar found = period.calendar(asRead.log().timezone());
      return spec -> spec.withCalendar(found);
    }
    ForecastSettings forecast = asRead.withItems(log.items()).resolve().forecast();
    if (forecast == null || forecast.seasons() != null) {
      return UnaryOperator.identity();
    }
    if (dropped == null) {
      warnings.accept(
          "the rounds follow no calendar, so the forecast has no seasons. Set algorithm.every, or"
              + " give their lengths in forecast.seasons.");
      return UnaryOperator.identity();
    }
    // The rows have no dates, and are taken for periods that follow each other.
    List<String> seasons =
        new Seasons(dropped, null).lengths().stream().map(String::valueOf).toList();
    return spec -> spec.with("forecast.seasons", seasons);
  }
}
