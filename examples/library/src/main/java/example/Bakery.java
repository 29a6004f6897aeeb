package example;

import dev.pobga.library.LocalDecision;
import dev.pobga.library.LocalLearner;
import java.time.DayOfWeek;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.Map;

/** Splits each day's loaves over two shops, with no broker and no service. */
public final class Bakery {
  private static final ZoneId PARIS = ZoneId.of("Europe/Paris");
  private static final String SPEC =
      """
      learner: bread
      items: [mall, station]
      set: {total: 200, unit: 1}
      reward: {model: demand}
      algorithm: {every: day, timezone: Europe/Paris}
      forecast: {}
      """;

  private Bakery() {}

  public static void main(String[] args) {
    LocalDate day = LocalDate.parse("2026-01-05");
    LocalLearner learner = LocalLearner.start(SPEC, at(day, 0));

    // Eight weeks of demand. The mall is busy on Saturdays, and the station on the other days.
    for (int n = 0; n < 56; n++) {
      boolean isSaturday = day.getDayOfWeek() == DayOfWeek.SATURDAY;
      learner.feedback(
          Map.of("mall", isSaturday ? 160 : 60, "station", isSaturday ? 40 : 140), at(day, 20));
      day = day.plusDays(1);
    }

    // A program that stops would keep these bytes in a file or a database.
    byte[] saved = learner.save();
    learner = LocalLearner.restore(saved);

    // The station will be shut on Tuesday.
    learner.outlook("{\"time\": \"2026-03-03\", \"max\": {\"station\": 0}}", at(day, 5));
    for (int n = 0; n < 7; n++) {
      LocalDecision decision = learner.advanceTo(at(day.plusDays(n), 6));
      System.out.println(day.plusDays(n).getDayOfWeek() + " " + decision.amounts());
    }
  }

  private static Instant at(LocalDate day, int hour) {
    return day.atTime(hour, 0).atZone(PARIS).toInstant();
  }
}
