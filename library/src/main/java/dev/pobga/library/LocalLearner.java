package dev.pobga.library;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Text;
import dev.pobga.core.internal.learner.Decision;
import dev.pobga.core.internal.learner.Event;
import dev.pobga.core.internal.learner.Input;
import dev.pobga.core.internal.learner.Learner;
import dev.pobga.core.internal.spec.Calendar;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.core.internal.state.DamagedState;
import dev.pobga.core.internal.state.NewerFormat;
import dev.pobga.core.internal.state.Pages;
import dev.pobga.spec.internal.LearnerExport;
import dev.pobga.spec.internal.SpecFile;
import dev.pobga.spec.internal.json.EventFields;
import dev.pobga.spec.internal.json.Json;
import dev.pobga.spec.internal.json.OutlookFields;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One learner in this process. It makes the plans that the service would, bit for bit, and needs no
 * broker, thread or file.
 *
 * <pre>
 * LocalLearner learner = LocalLearner.start(Path.of("stock.yaml"), Instant.now());
 * learner.feedback(Map.of("mall", 180, "airport", 95), Instant.now());
 * Map&lt;String, Double&gt; plan = learner.decision().amounts();
 * </pre>
 *
 * <p>It reads no clock. Each call that takes a time first closes the periods that are due by then,
 * so a year of history can be given as fast as it can be read.
 *
 * <p>A mistake in a spec, an event or an outlook throws {@link InvalidInputException}, whose
 * message says how to mend it. Time has then moved on, but nothing else has changed. Threads may
 * share a learner.
 */
public final class LocalLearner {
  private String spec;
  private Pages.InMemory pages;
  private Learner learner;
  private List<String> specWarnings;

  /** What a step failed with, if that may have left the learner half changed. */
  private @Nullable Throwable failure;

  /** A spec as the service would store it, with what it means. */
  private record Checked(String json, Spec spec, List<String> warnings) {
    static Checked of(SpecFile file) {
      List<String> warnings = new ArrayList<>();
      Spec spec = file.resolve(warnings::add);
      if (spec.network() != null) {
        throw new InvalidInputException(
            file.source()
                + ": a network's agents talk through Kafka. Remove 'network', or use 'pobga"
                + " serve'.");
      }
      return new Checked(file.toJson(), spec, List.copyOf(warnings));
    }
  }

  private LocalLearner(Checked checked, Pages.InMemory pages, Learner learner) {
    this.pages = pages;
    this.learner = learner;
    spec = checked.json();
    specWarnings = checked.warnings();
  }

  /**
   * Starts a learner, which has its first decision at once.
   *
   * @param spec the text of a spec, in YAML or JSON, which lists its items
   * @param time when it starts. To learn from a history, give the time at which that begins
   */
  public static LocalLearner start(String spec, Instant time) {
    return start(SpecFile.parse("spec", spec), time);
  }

  /** Starts a learner from a spec's file, which may name CSV files beside it. */
  public static LocalLearner start(Path spec, Instant time) {
    return start(SpecFile.read(spec), time);
  }

  private static LocalLearner start(SpecFile file, Instant time) {
    Checked checked = Checked.of(file);
    Pages.InMemory pages = new Pages.InMemory();
    Spec spec = checked.spec();
    return new LocalLearner(
        checked, pages, Learner.create(spec, spec.learner(), pages, decided -> {}, millis(time)));
  }

  /**
   * Opens what {@link #save} or {@code pobga export} wrote for one learner, in this release or an
   * earlier one. It goes on exactly as the saved learner would have.
   */
  public static LocalLearner restore(byte[] saved) {
    LearnerExport export = LearnerExport.decode(saved);
    Checked checked = Checked.of(SpecFile.parse("the saved spec", export.spec()));
    try {
      return new LocalLearner(
          checked,
          export.pages(),
          Learner.restore(checked.spec(), export.learner(), export.pages(), decided -> {}));
    } catch (DamagedState e) {
      throw LearnerExport.unreadable(e);
    } catch (NewerFormat e) {
      throw new InvalidInputException("the saved learner cannot be opened: " + e.getMessage(), e);
    }
  }

  /** The spec and all that has been learnt, as one line of JSON that {@code pobga import} takes. */
  public synchronized byte[] save() {
    usable().saveWhole();
    return new LearnerExport(learner.spec().learner(), spec, pages).encode();
  }

  /**
   * Learns from one event's observations, gradient or rewards, as the spec's {@code feedback} says.
   *
   * @param values numbers by item. An absent item is 0, or unreported in rewards and sales
   * @param time when it happened, which with a calendar picks its period
   * @return false if it repeats a report, and so was not used
   */
  public synchronized boolean feedback(Map<String, ? extends Number> values, Instant time) {
    return learn(EventFields.read(Json.object("values", new LinkedHashMap<>(values))), time);
  }

  /**
   * Learns from an event with any of the fields that the service takes, such as {@code total},
   * {@code spent}, {@code id} and {@code block}.
   *
   * @param event a JSON object, as in <code>{"id": "e1", "values": {"tv": 3.5}}</code>
   * @param time when it came. It is also when it happened, unless the event says otherwise
   * @return false if it repeats an id or a report, and so was not used
   */
  public synchronized boolean feedback(String event, Instant time) {
    return learn(EventFields.read(Json.read(event.getBytes(UTF_8)).map()), time);
  }

  private boolean learn(Event event, Instant time) {
    long sent = millis(time);
    long now = advance(sent);
    // The service goes only by what an event says if its learner has a clock of its own.
    boolean needsTime =
        hasOwnClock()
            && event.time() == null
            && event.block() == null
            && !event.withTime(sent).isClock();
    return give(needsTime ? event.withTime(sent) : event.dated(learner.spec(), sent, now), now);
  }

  /**
   * Takes what is known about a round before it starts, and corrects any plan that it outdates.
   *
   * @param outlook a JSON object, as in <code>{"time": "2026-12-27", "total": 240}</code>
   * @param time when it came
   */
  public synchronized void outlook(String outlook, Instant time) {
    Input input =
        new Input.NewOutlook(OutlookFields.read(Json.read(outlook.getBytes(UTF_8)).map()));
    give(input, advance(millis(time)));
  }

  /**
   * Changes the spec. The items that stay keep what was learnt, and a new decision is made at once.
   * A spec that says the same as the present one changes nothing.
   */
  public synchronized void revise(String changed, Instant time) {
    Checked next = Checked.of(SpecFile.parse("spec", changed));
    String name = learner.spec().learner();
    if (!next.spec().learner().equals(name)) {
      throw new InvalidInputException(
          "the spec is for learner %s, and this is %s. Keep the name, or start another learner."
              .formatted(Text.quote(next.spec().learner()), Text.quote(name)));
    }
    long now = advance(millis(time));
    if (!next.json().equals(spec)) {
      // A revision can be refused when it is half done, so it is tried on a copy.
      LocalLearner copy = restore(save());
      copy.learner.accept(new Input.Revision(next.spec()), now);
      learner = copy.learner;
      pages = copy.pages;
      spec = next.json();
      specWarnings = next.warnings();
    }
  }

  /**
   * Lets time pass, and returns the decision that is then in force. A period closes once its end
   * and {@code algorithm.grace} have passed, and a partly filled block after {@code max_wait}.
   */
  public synchronized LocalDecision advanceTo(Instant time) {
    advance(millis(time));
    return decision();
  }

  /** The decision in force; with {@code forecast.lead}, that of the furthest planned round. */
  public synchronized LocalDecision decision() {
    return new LocalDecision(usable().decision(), learner.spec().algorithm().every());
  }

  /**
   * The decision that is fixed for the period that holds this time. It is empty if that period is
   * over or has no plan yet.
   *
   * @throws InvalidInputException if the spec has no {@code algorithm.every}
   */
  public synchronized Optional<LocalDecision> decisionFor(Instant period) {
    Calendar every = usable().spec().algorithm().every();
    if (every == null) {
      throw new InvalidInputException(
          "this learner has no periods. Call decision(), or give its spec 'algorithm.every'.");
    }
    Decision fixed = learner.decisionFor(every.index(millis(period)));
    return Optional.ofNullable(fixed).map(each -> new LocalDecision(each, every));
  }

  /** What the spec allows but is unwise, which {@code pobga apply} would print. Usually nothing. */
  public synchronized List<String> specWarnings() {
    return specWarnings;
  }

  /** Closes what is due, and returns the learner's time, which never goes back past a decision. */
  private long advance(long time) {
    if (hasOwnClock()) {
      give(Event.ofClock(time), time);
    } else if (usable().deadline() <= time) {
      give(Input.TICK, time);
    }
    return Math.max(time, learner.decidedAt());
  }

  private boolean hasOwnClock() {
    Calendar every = learner.spec().algorithm().every();
    return every != null && every.clockFrom() != null;
  }

  private boolean give(Input input, long now) {
    long block = usable().block();
    long used = learner.counts().used();
    try {
      return learner.accept(input, now);
    } catch (RuntimeException | Error e) {
      // An input is refused before anything changes, unless a plug-in refuses it later.
      if (!(e instanceof InvalidInputException)
          || learner.block() != block
          || learner.counts().used() != used) {
        failure = e;
      }
      throw e;
    }
  }

  private Learner usable() {
    if (failure != null) {
      throw new IllegalStateException(
          "This learner failed in the middle of a step. Restore it from its last save.", failure);
    }
    return learner;
  }

  private static long millis(Instant time) {
    if (time.isBefore(Instant.EPOCH) || time.isAfter(Instant.ofEpochMilli(Calendar.LATEST))) {
      throw new InvalidInputException(
          "the time %s is not in the years 1970 to 9999. Check its unit.".formatted(time));
    }
    return time.toEpochMilli();
  }
}
