package dev.pobga.logs.internal.source;

import static java.util.Objects.requireNonNull;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.learner.Event;
import dev.pobga.core.internal.learner.Standing;
import dev.pobga.core.internal.outlook.Outlook;
import dev.pobga.core.internal.spec.Calendar;
import dev.pobga.spec.internal.SpecFile;
import java.time.Duration;
import java.util.List;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Starts, revises and retires a spec's learners as their rows come, and sends each its inputs. */
final class FedLearners {
  private final SourceSpec spec;
  private final SourceState state;
  private final LearnerInputs inputs;
  private final LearnerEvents events;
  private final FedPool pool;
  private final long lead;

  FedLearners(SourceSpec spec, SourceState state, LearnerInputs inputs) {
    this.spec = spec;
    this.state = state;
    this.inputs = inputs;
    events = new LearnerEvents(spec);
    pool = new FedPool(spec, state);
    lead = spec.example().lead();
  }

  /**
   * Follows what someone else has sent to the specs topic. A learner of this spec's name that they
   * made is taken over with what it has learnt, and one that they deleted starts afresh.
   *
   * @param present the round that a learner on the service's clock is in
   */
  void follow(String name, byte @Nullable [] sent, long present) {
    String value = spec.valueOf(name);
    if (value == null) {
      return;
    }
    state.changed(value);
    if (sent == null) {
      state.learners().remove(value);
      return;
    }
    List<String> items;
    try {
      items = SpecFile.parse("spec", sent).resolveQuickly(warning -> {}).items().names();
    } catch (InvalidInputException refused) {
      // The service refuses it too, and says why.
      return;
    }
    FedLearner learner = state.learners().get(value);
    if (learner == null) {
      learner = new FedLearner();
      learner.firstRound = present;
      learner.firstPlanned = present;
      learner.clockFrom = startOf(present);
      state.learners().put(value, learner);
    }
    for (String item : items) {
      learner.items.putIfAbsent(item, present);
    }
    learner.needsSpec = true;
    learner.wasRevised = true;
  }

  /** Notes that the template has changed, which every learner is to be told. */
  void reviseAll() {
    state
        .learners()
        .forEach(
            (value, learner) -> {
              learner.needsSpec = true;
              learner.wasRevised = true;
              state.changed(value);
            });
  }

  /** Sends the specs that are due. */
  void sendSpecs() {
    state
        .learners()
        .forEach(
            (value, learner) -> {
              if (learner.needsSpec && learner.firstRound <= state.open) {
                learner.needsSpec = false;
                state.changed(value);
                try {
                  inputs.spec(
                      spec.nameOf(value),
                      spec.jsonOf(value, itemsOf(learner), learner.clockFrom, pool.siblings()));
                  sendOutlooks(value, learner, state.open, state.outlooksTo);
                } catch (InvalidInputException e) {
                  inputs.reject(
                      spec.nameOf(value),
                      new byte[0],
                      "the learner keeps its last spec, as " + e.getMessage());
                }
              }
            });
  }

  /**
   * Gives a learner its sums of a round, after starting it or changing its items if they call for
   * that.
   *
   * @param isWhole whether the round is closing, so that these are the last of its rows
   * @return the sums that must wait for more rows, if any
   */
  @Nullable RoundSums feed(String value, long round, RoundSums sums, boolean isWhole) {
    FedLearner learner = state.learners().get(value);
    if (learner != null && learner.firstRound > state.open) {
      // It was made elsewhere, from a history of its own.
      return null;
    }

    try {
      learner =
          learner == null ? start(value, sums.items()) : revise(value, learner, sums, isWhole);
    } catch (InvalidInputException e) {
      FedLearner running = learner;
      reject(
          value,
          round,
          sums.remove(item -> running == null || !has(running, item)),
          e.getMessage());
      if (learner == null) {
        return null;
      }
    }
    noteRows(value, learner, round, sums);
    RoundSums returns = sums.remove(item -> events.isBelowZero(sums, item));
    boolean returnsWait = !isWhole && round == state.open && spec.calendar() != null;
    if (returns.size() > 0 && !returnsWait && !spec.file().logZeroesNegatives()) {
      reject(
          value,
          round,
          returns,
          "they come to less than 0, and count as 0. If they are returns, set 'log.negatives:"
              + " zero'.");
    }
    if (round == state.open) {
      pool.note(value, learner, sums);
    }
    Event event =
        sums.size() == 0 && !isWhole
            ? null
            : events.of(
                sums,
                round,
                itemsOf(learner),
                isWhole,
                round >= learner.firstPlanned && state.planned.contains(round));
    if (event != null) {
      inputs.event(spec.nameOf(value), event);
    }
    return returnsWait && returns.size() > 0 ? returns : null;
  }

  /** Lets the pool learn from the open round, once all its sums have been fed. */
  void closePool() {
    pool.close();
  }

  /** Gives a learner that has no calendar one record as an event. */
  void feedRecord(SourceRow row) {
    FedLearner learner = state.learners().get(row.learner());
    // Summing and naming took half of the reader's time, and the usual record needs neither.
    Event plain = learner == null || learner.wasRevised ? null : events.asArray(row);
    if (plain != null) {
      inputs.event(spec.nameOf(row.learner()), plain);
      return;
    }
    RoundSums sums = new RoundSums();
    sums.add(row, false);
    feed(row.learner(), 0, sums, false);
  }

  private boolean has(FedLearner learner, String item) {
    return spec.items() != null || learner.items.containsKey(item);
  }

  private void noteRows(String value, FedLearner learner, long round, RoundSums sums) {
    if (spec.limits().retireAfter() != null) {
      sums.items()
          .forEach(
              item -> learner.items.computeIfPresent(item, (same, last) -> Math.max(last, round)));
      state.changed(value);
    }
  }

  private void reject(String value, long round, RoundSums sums, @Nullable String problem) {
    Calendar calendar = spec.calendar();
    if (sums.size() > 0) {
      inputs.reject(
          spec.nameOf(value),
          sums.toJson(),
          "these sums of a source's rows%s were not used: %s"
              .formatted(
                  calendar == null ? "" : " for " + calendar.label(startOf(round)), problem));
    }
  }

  /** Starts a learner as a replay does: early enough for each plan to have its round's outlook. */
  FedLearner start(String value, Set<String> named) {
    if (state.learners().size() >= spec.limits().maxLearners()) {
      throw new InvalidInputException(
          "the template has its %,d learners. Raise template.max_learners, or set template.retire_after."
              .formatted(spec.limits().maxLearners()));
    }
    long round = state.open;
    FedLearner learner = new FedLearner();
    learner.firstRound = round;
    learner.firstPlanned = round + lead + 1;
    learner.clockFrom = startOf(round - lead - 1);
    (spec.items() != null ? spec.items() : named).forEach(item -> learner.items.put(item, round));
    inputs.spec(spec.nameOf(value), jsonOf(value, itemsOf(learner), learner));
    state.learners().put(value, learner);
    state.changed(value);
    if (spec.calendar() != null) {
      for (long ahead = 0; ahead <= lead; ahead++) {
        sendOutlooks(value, learner, round + ahead, round + ahead);
        moveClock(value, round - lead + ahead, Standing.CATCHING_UP);
      }
      sendOutlooks(value, learner, round + lead + 1, state.outlooksTo);
    }
    return learner;
  }

  private String jsonOf(String value, List<String> items, FedLearner learner) {
    if (spec.items() == null && items.size() > spec.limits().maxItems()) {
      throw new InvalidInputException(
          "the learner would have more than %,d items. Raise template.max_items, or check log.item."
              .formatted(spec.limits().maxItems()));
    }
    return spec.jsonOf(value, items, learner.clockFrom, pool.siblings());
  }

  /** Adds the items that are new, and at a round's close drops those that have long been silent. */
  private FedLearner revise(String value, FedLearner learner, RoundSums sums, boolean isWhole) {
    boolean drops = isWhole && spec.limits().retireAfter() != null;
    if (spec.items() != null || (!drops && learner.items.keySet().containsAll(sums.items()))) {
      return learner;
    }
    NavigableMap<String, Long> items = new TreeMap<>(learner.items);
    sums.items().forEach(item -> items.put(item, state.open));
    items.values().removeIf(last -> drops && isSilent(last));
    if (!items.keySet().equals(learner.items.keySet())) {
      inputs.spec(spec.nameOf(value), jsonOf(value, List.copyOf(items.keySet()), learner));
      learner.items.clear();
      learner.items.putAll(items);
      state.changed(value);
      // Nearer rounds keep the plans that were fixed for them.
      sendOutlooks(value, learner, state.open + lead, state.outlooksTo);
    }
    return learner;
  }

  /** Retires a learner that has no row in a closing round, or some of its items, if that is due. */
  void retireSilent(String value, FedLearner learner) {
    if (learner.firstRound <= state.open && !retireIfSilent(value, learner)) {
      try {
        revise(value, learner, new RoundSums(), true);
      } catch (InvalidInputException cannotDoWithout) {
        // The set cannot be met without those items, so they stay.
      }
    }
  }

  private boolean retireIfSilent(String value, FedLearner learner) {
    boolean retires =
        spec.limits().retireAfter() != null
            && learner.items.values().stream().allMatch(this::isSilent);
    if (retires) {
      inputs.spec(spec.nameOf(value), null);
      state.learners().remove(value);
      state.changed(value);
    }
    return retires;
  }

  private boolean isSilent(long lastRow) {
    Duration most = spec.limits().retireAfter();
    return most != null && startOf(state.open) - startOf(lastRow + 1) >= most.toMillis();
  }

  /** Sends a learner the outlooks that are known for a range of rounds. */
  void sendOutlooks(String value, FedLearner learner, long from, long to) {
    for (long round = from; round <= to && learner.firstRound <= state.open; round++) {
      List<OutlookValues> known = state.outlooksOf(round, value);
      Outlook outlook =
          known.isEmpty() ? null : OutlookValues.of(known, startOf(round), itemsOf(learner));
      if (outlook != null) {
        inputs.outlook(spec.nameOf(value), outlook);
      }
    }
  }

  /** Moves a learner's clock to the time at which the rounds before this one have closed. */
  void moveClock(String value, long round, Standing standing) {
    long time = startOf(round) + requireNonNull(spec.calendar()).graceMs();
    inputs.event(spec.nameOf(value), standing.clockAt(time));
  }

  private List<String> itemsOf(FedLearner learner) {
    return spec.items() != null ? spec.items() : List.copyOf(learner.items.keySet());
  }

  private long startOf(long round) {
    Calendar calendar = spec.calendar();
    return calendar == null ? 0 : calendar.startOf(round);
  }
}
