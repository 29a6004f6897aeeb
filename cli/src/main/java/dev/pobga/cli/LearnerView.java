package dev.pobga.cli;

import dev.pobga.core.internal.Text;
import dev.pobga.core.internal.gain.Gain;
import dev.pobga.core.internal.spec.Calendar;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.replay.internal.Figures;
import dev.pobga.schemas.internal.wire.PublishedDecision;
import dev.pobga.schemas.internal.wire.Records;
import dev.pobga.schemas.internal.wire.Status;
import dev.pobga.spec.internal.json.Json;
import java.io.PrintWriter;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A learner as {@code show} prints it.
 *
 * @param key its name
 * @param decision its decision in force, once it has one
 * @param status its counts, once the service has seen it
 * @param spec its spec, if that is known
 */
record LearnerView(
    String key,
    @Nullable PublishedDecision decision,
    @Nullable Status status,
    @Nullable Spec spec) {
  private static final int ITEMS_IN_A_LINE = 12;

  Map<String, @Nullable Object> toJson() {
    Map<String, @Nullable Object> json = Json.object("learner", key);
    if (decision != null) {
      json.putAll(Records.fields(decision));
    }
    json.put("status", status == null ? Json.object("state", state()) : status);
    return json;
  }

  private String state() {
    if (status != null) {
      List<String> notes = new ArrayList<>();
      note(notes, "waits for ", status.held() > 0 ? status.waitingFor() : List.of());
      note(notes, "hears nothing from ", status.silent());
      note(notes, "disagrees on items, set or graph with ", status.disagreesWith());
      note(notes, "the service has no --peer for ", status.unknownPeers());
      if (status.silentFor() != null) {
        notes.add("has heard nothing for " + roughly(status.silentFor()));
      }
      if (status.problem() != null) {
        notes.add(0, "is set aside, as " + Text.printable(status.problem()));
      } else if (status.state().equals(Status.CATCHING_UP)) {
        notes.add(0, "is catching up with its source");
      } else if (status.paused() != null) {
        notes.add(0, "is paused");
      }
      return notes.isEmpty() ? status.state() : String.join("; ", notes);
    }
    return decision == null ? "waiting for the service" : Status.RUNNING;
  }

  private static String roughly(long millis) {
    Duration time = Duration.ofMillis(millis);
    if (time.toDays() >= 2) {
      return time.toDays() + " days";
    }
    if (time.toHours() >= 2) {
      return time.toHours() + " hours";
    }
    return time.toMinutes() >= 2
        ? time.toMinutes() + " minutes"
        : Figures.count(time.toSeconds(), "second");
  }

  private static void note(List<String> notes, String lead, @Nullable List<String> names) {
    if (names != null && !names.isEmpty()) {
      notes.add(lead + Text.list(names));
    }
  }

  private long count(ToLongFunction<Status> field) {
    return status == null ? 0 : field.applyAsLong(status);
  }

  /** The status trails the decision by up to a second. */
  private long used() {
    return Math.max(count(Status::used), decision == null ? 0 : decision.events());
  }

  static void printList(List<LearnerView> views, PrintWriter out) {
    if (views.isEmpty()) {
      out.println("No learners. Create one with 'pobga apply SPEC'.");
      return;
    }
    Table table =
        new Table(
            "learner",
            "revision",
            "block",
            "used",
            "repeated",
            "rejected",
            "held",
            "decided",
            "state");
    for (LearnerView view : views) {
      PublishedDecision decision = view.decision;
      table.row(
          view.key,
          decision == null ? "-" : decision.revision(),
          decision == null ? "-" : decision.block(),
          view.used(),
          view.count(Status::repeated),
          view.count(Status::rejected),
          view.count(Status::held),
          decision == null ? "-" : timeOf(decision),
          view.state());
    }
    table.print(out);
  }

  /** The sums of these learners' gains, one for each method among them. */
  static List<Gain> gains(List<LearnerView> views) {
    return Gain.sums(views.stream().map(LearnerView::gain).filter(Objects::nonNull).toList());
  }

  private @Nullable Gain gain() {
    return status == null ? null : status.gain();
  }

  void print(PrintWriter out) {
    GainView.print(gain(), out);
    if (decision == null) {
      out.println(key + ": " + state());
    } else {
      out.printf(
          Locale.ROOT,
          "%s: %sblock %d, revision %d, decided %s (%s)%n%n",
          key,
          decision.period() == null
              ? ""
              : "plan for "
                  + periodOf(decision.period(), spec == null ? null : spec.algorithm().every())
                  + ", ",
          decision.block(),
          decision.revision(),
          timeOf(decision),
          decision.reason());
      // The service may have yet to apply the spec's latest revision.
      boolean fits =
          spec != null && spec.items().names().equals(List.copyOf(decision.amounts().keySet()));
      DecisionView.print(decision, fits ? spec : null, out);
      CurvesView.printWhole(decision, out);
      if (status != null && status.curves() != null) {
        CurvesView.printFitted(status.curves(), out);
      }
      if (!state().equals(Status.RUNNING)) {
        out.println("It " + state() + ".");
      }
      if (status != null && status.problem() != null) {
        out.println(
            "Its state and events are kept. Apply a spec that works, restart with its plug-in, or"
                + " delete it.");
      }
    }
    out.printf(
        Locale.ROOT,
        "Events: %,d used, %,d repeated, %,d rejected, %,d held.%n",
        used(),
        count(Status::repeated),
        count(Status::rejected),
        count(Status::held));
    if (count(Status::clipped) > 0) {
      out.println(clipped(count(Status::clipped)));
    }
    if (status != null && status.outlooks() != null) {
      out.printf(
          Locale.ROOT,
          "Outlooks: %,d taken. Rounds from the present one on that have their own: %,d.%n",
          status.outlooks(),
          status.roundsWithOutlook());
    }
    if (status != null && status.lastRejection() != null) {
      out.println("Last rejection: " + Text.printable(status.lastRejection()));
    }
  }

  static String clipped(long events) {
    return "Events that were far larger than usual, and counted for less: "
        + Figures.count(events)
        + ".";
  }

  /** A decision in one line. */
  static String line(PublishedDecision decision, @Nullable Calendar calendar) {
    Map<String, Double> amounts = decision.amounts();
    String plan =
        amounts.entrySet().stream()
            .limit(ITEMS_IN_A_LINE)
            .map(entry -> entry.getKey() + "=" + Text.number(entry.getValue(), 6))
            .collect(Collectors.joining(" ", "", amounts.size() > ITEMS_IN_A_LINE ? " ..." : ""));
    String period =
        decision.period() == null ? "" : " for " + periodOf(decision.period(), calendar);
    return Text.printable(
        timeOf(decision)
            + " "
            + decision.learner()
            + " block "
            + decision.block()
            + period
            + ": "
            + plan);
  }

  private static String periodOf(long period, @Nullable Calendar calendar) {
    return calendar == null ? Instant.ofEpochMilli(period).toString() : calendar.label(period);
  }

  private static String timeOf(PublishedDecision decision) {
    return Instant.ofEpochSecond(decision.time() / 1000).toString();
  }
}
