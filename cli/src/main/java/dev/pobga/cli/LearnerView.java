package dev.pobga.cli;

import dev.pobga.core.internal.Text;
import dev.pobga.schemas.internal.wire.Decisions;
import dev.pobga.spec.internal.json.Fields;
import dev.pobga.spec.internal.json.Json;
import java.io.PrintWriter;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A learner as {@code show} prints it.
 *
 * @param key its name
 * @param decision its decision in force, once it has one
 * @param status its counts, once the service has seen it
 */
record LearnerView(String key, @Nullable Fields decision, @Nullable Fields status) {
  private static final int ITEMS_IN_A_LINE = 12;

  Map<String, @Nullable Object> toJson() {
    Map<String, @Nullable Object> json = Json.object("learner", key);
    if (decision != null) {
      json.putAll(decision.map());
    }
    json.put("status", status == null ? Json.object("state", state()) : status.map());
    return json;
  }

  private String state() {
    if (status != null) {
      List<String> notes = new ArrayList<>();
      note(notes, "waits for ", count("held") > 0 ? status.texts("waiting_for") : List.of());
      note(notes, "hears nothing from ", status.texts("silent"));
      note(notes, "disagrees on items, set or graph with ", status.texts("disagrees_with"));
      note(notes, "the service has no --peer for ", status.texts("unknown_peers"));
      return notes.isEmpty() ? status.text("state") : String.join("; ", notes);
    }
    return decision == null ? "waiting for the service" : "running";
  }

  private static void note(List<String> notes, String lead, List<String> names) {
    if (!names.isEmpty()) {
      notes.add(lead + Text.list(names));
    }
  }

  private long count(String name) {
    return status == null ? 0 : status.whole(name);
  }

  /** The status trails the decision by up to a second. */
  private long used() {
    return Math.max(count("used"), decision == null ? 0 : decision.whole("events"));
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
      Fields decision = view.decision;
      table.row(
          view.key,
          decision == null ? "-" : decision.whole("revision"),
          decision == null ? "-" : decision.whole("block"),
          view.used(),
          view.count("repeated"),
          view.count("rejected"),
          view.count("held"),
          decision == null ? "-" : timeOf(decision),
          view.state());
    }
    table.print(out);
  }

  void print(PrintWriter out) {
    if (decision == null) {
      out.println(key + ": " + state());
    } else {
      out.printf(
          Locale.ROOT,
          "%s: block %d, revision %d, decided %s (%s)%n%n",
          key,
          decision.whole("block"),
          decision.whole("revision"),
          timeOf(decision),
          decision.text("reason"));
      DecisionView.print(decision, out);
      if (status != null && status.has("curves")) {
        printCurves(status.object("curves"), out);
      }
      if (!state().equals("running")) {
        out.println("It " + state() + ".");
      }
    }
    out.printf(
        Locale.ROOT,
        "Events: %,d used (%,d clipped as wild), %,d repeated, %,d rejected, %,d held.%n",
        used(),
        count("clipped"),
        count("repeated"),
        count("rejected"),
        count("held"));
    if (status != null && status.has("last_rejection")) {
      out.println("Last rejection: " + Text.printable(status.text("last_rejection")));
    }
  }

  private static void printCurves(Fields curves, PrintWriter out) {
    out.printf("%nFitted reward an event, at these shares of each amount without jitter:%n");
    Table table =
        new Table(
            Stream.concat(
                    Stream.of("item"),
                    Decisions.CURVE_POINTS.stream().map(share -> Math.round(100 * share) + "%"))
                .toArray(String[]::new));
    for (String item : curves.map().keySet()) {
      table.row(
          Stream.<Object>concat(
                  Stream.of(item), Arrays.stream(curves.object(item).vector("rewards")).boxed())
              .toArray());
    }
    table.print(out);
    out.println();
  }

  /** A decision in one line. */
  static String line(Fields decision) {
    Map<String, Double> amounts = decision.numbers("amounts");
    String plan =
        amounts.entrySet().stream()
            .limit(ITEMS_IN_A_LINE)
            .map(entry -> entry.getKey() + "=" + Text.number(entry.getValue(), 6))
            .collect(Collectors.joining(" ", "", amounts.size() > ITEMS_IN_A_LINE ? " ..." : ""));
    return Text.printable(
        timeOf(decision)
            + " "
            + decision.text("learner")
            + " block "
            + decision.whole("block")
            + ": "
            + plan);
  }

  private static String timeOf(Fields decision) {
    return Instant.ofEpochSecond(decision.whole("time") / 1000).toString();
  }
}
