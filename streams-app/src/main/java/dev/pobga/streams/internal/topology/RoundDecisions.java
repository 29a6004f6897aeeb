package dev.pobga.streams.internal.topology;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.learner.Decision;
import dev.pobga.core.internal.learner.Learner;
import dev.pobga.core.internal.outlook.Outlook;
import dev.pobga.core.internal.spec.Calendar;
import dev.pobga.schemas.internal.wire.OutlookJson;
import dev.pobga.schemas.internal.wire.PublishedDecision;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A learner's decisions for rounds that a caller names. Nothing here changes the learner, and each
 * method throws {@link InvalidInputException} with the reason if there is no such decision.
 *
 * @param inForce gives the decision for the furthest round, as it was published
 */
record RoundDecisions(Learner learner, Supplier<PublishedDecision> inForce) {
  /** The fixed decision for the period that holds a time, or with no calendar for a round. */
  PublishedDecision fixed(String period) {
    Calendar calendar = calendar();
    if (calendar == null && !period.matches("\\d{1,18}")) {
      throw new InvalidInputException(
          "this learner has no calendar. Give a round's number; the next is %d."
              .formatted(learner.round()));
    }
    long round =
        calendar == null
            ? Long.parseLong(period)
            : calendar.index(calendar.parse("period", period));
    if (round == furthest()) {
      return inForce.get();
    }
    Decision decision = learner.decisionFor(round);
    if (decision == null) {
      throw new InvalidInputException(
          "%s %s. Plans are fixed for %s. %s"
              .formatted(
                  label(round),
                  round < learner.round() ? "is over" : "has no plan yet",
                  furthest() == learner.round()
                      ? label(furthest()) + " only"
                      : label(learner.round()) + " to " + label(furthest()),
                  round < learner.round()
                      ? "GET .../history has the past ones."
                      : "POST .../plan previews a later one."));
    }
    return PublishedDecision.of(decision);
  }

  /** The decision under an outlook, for its first round or else for the furthest planned one. */
  PublishedDecision whatIf(String json, long now) {
    Outlook given = OutlookJson.decode(json.getBytes(UTF_8));
    boolean saysNothing =
        given.total() == null
            && given.min() == null
            && given.max() == null
            && given.features().isEmpty();
    if (saysNothing && given.isStanding()) {
      return inForce.get();
    }
    Calendar calendar = calendar();
    String time = given.time();
    Long round = given.round();
    // A standing outlook would give way to the round's own, so it is made one for that round.
    if (time == null && round == null && calendar != null) {
      time = Long.toString(calendar.startOf(furthest()));
    } else if (time == null && round == null && learner.spec().algorithm().block() == 1) {
      round = furthest();
    }
    Outlook outlook =
        new Outlook(
            time, given.until(), round, given.total(), given.min(), given.max(), given.features());
    long planned =
        calendar != null && time != null
            ? calendar.index(calendar.parse("time", time))
            : calendar == null && round != null ? round : furthest();
    return PublishedDecision.of(learner.whatIf(List.of(outlook), planned, now));
  }

  private long furthest() {
    return learner.round() + learner.spec().lead();
  }

  private @Nullable Calendar calendar() {
    return learner.spec().algorithm().every();
  }

  private String label(long round) {
    Calendar calendar = calendar();
    return calendar == null ? "round " + round : calendar.label(calendar.startOf(round));
  }
}
