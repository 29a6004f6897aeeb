package dev.pobga.replay.internal;

import static java.util.Objects.requireNonNull;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Text;
import dev.pobga.core.internal.learner.Event;
import dev.pobga.core.internal.learner.LearnerCounts;
import dev.pobga.core.internal.learner.Reason;
import dev.pobga.core.internal.outlook.Outlook;
import dev.pobga.core.internal.spec.Calendar;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.logs.internal.playback.PlanInForce;
import dev.pobga.logs.internal.playback.Playback;
import dev.pobga.producers.internal.kafka.DecisionReader;
import dev.pobga.producers.internal.kafka.Deployment;
import dev.pobga.producers.internal.kafka.Sender;
import dev.pobga.schemas.internal.kafka.Cluster;
import dev.pobga.schemas.internal.kafka.GroupLag;
import dev.pobga.schemas.internal.wire.PublishedDecision;
import dev.pobga.schemas.internal.wire.Status;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * Drives a new learner in a running service through a schedule. The learner has its own clock,
 * which events move. Outlooks and events go by different topics, so each outlook and each close is
 * waited for before anything else is sent.
 */
public final class KafkaScheduleDriver implements ScheduleDriver {
  private static final Duration PAUSE = Duration.ofMillis(2);

  private final Spec spec;
  private final @Nullable Calendar calendar;
  private final Cluster cluster;
  private final Deployment deployment;
  private final Runnable whileWaiting;
  private final Sender sender;
  private final Admin admin;
  private final DecisionReader decisions;
  private final Map<TopicPartition, Long> rejectedBefore;

  /** Each plan that is still to be played, by the first round that it is for. */
  private final NavigableMap<Long, PlanInForce> plans = new TreeMap<>();

  private long present;
  private long outlooks;
  private long lastBlock;

  /**
   * Applies the spec, with the learner's initial state if it has one.
   *
   * @param whileWaiting runs often, and throws if the replay should end
   */
  public KafkaScheduleDriver(
      Playback playback,
      Map<String, byte[]> initialStates,
      Cluster cluster,
      Runnable whileWaiting) {
    spec = playback.spec();
    calendar = spec.algorithm().every();
    this.cluster = cluster;
    this.whileWaiting = whileWaiting;
    long start = playback.schedule().start();
    present = calendar == null ? 1 : calendar.index(start);
    deployment = new Deployment(cluster);
    sender = new Sender(cluster);
    admin = cluster.admin();
    decisions = DecisionReader.fromLatest(cluster, spec.keys());
    rejectedBefore = deployment.ends(cluster.topics().rejected());
    sender.queue(
        calendar == null
            ? playback.file()
            : playback.file().with("algorithm.clock_from", Instant.ofEpochMilli(start).toString()),
        initialStates);
    sender.flush();
  }

  /** Waits for the decisions that a new learner publishes at once. */
  private void awaitStart() {
    for (long round = present; lastBlock <= spec.lead(); round++) {
      plans.put(round, planOf(nextDecision()));
    }
  }

  @Override
  public void give(Outlook outlook) {
    awaitStart();
    sender.send(spec.learner(), outlook);
    sender.flush();
    outlooks++;
    GroupLag lag = new GroupLag(admin, cluster.topics().prefix(), cluster::await);
    Map<TopicPartition, Long> ends =
        lag.ends(List.of(cluster.topics().outlooks()), IsolationLevel.READ_COMMITTED);
    await(() -> lag.total(ends) == 0 ? ends : null);
    // Without a calendar the learner cannot start early, so its first plans are corrected.
    long round = Objects.requireNonNullElse(outlook.round(), present);
    if (calendar == null && round <= present + spec.lead()) {
      takeCorrections(round);
    } else if (spec.pace() != null) {
      // What is known of a later round changes the budget's share for the ones that have plans.
      Map<TopicPartition, Long> published =
          lag.ends(List.of(cluster.topics().decisions()), IsolationLevel.READ_UNCOMMITTED);
      decisions.takeUpTo(published, whileWaiting).forEach(this::correct);
    }
  }

  /** Takes a decision that replaces the plan of a period. */
  private void correct(PublishedDecision decision) {
    lastBlock = decision.block();
    Long period = decision.period();
    if (calendar != null && period != null) {
      plans.put(calendar.index(period), planOf(decision));
    }
  }

  /** Corrections come in the order of their rounds, and the furthest round's is always the last. */
  private void takeCorrections(long first) {
    Status status =
        await(
            () -> {
              Status read = deployment.statuses().get(spec.learner());
              return read != null
                      && Objects.requireNonNullElse(read.outlooks(), 0L) + read.rejected()
                          >= outlooks
                  ? read
                  : null;
            });
    long newest = requireNonNull(status.block());
    for (long round = first; lastBlock < newest; round++) {
      PlanInForce plan = planOf(nextDecision());
      plans.put(plan.block() == newest ? present + spec.lead() : round, plan);
    }
  }

  private <T> T await(Supplier<@Nullable T> check) {
    for (long start = System.nanoTime();
        System.nanoTime() - start < KafkaDriver.TIMEOUT.toNanos(); ) {
      whileWaiting.run();
      T found = check.get();
      if (found != null) {
        return found;
      }
      LockSupport.parkNanos(PAUSE.toNanos());
    }
    throw new KafkaException("the service did not handle all that was sent.");
  }

  @Override
  public PlanInForce played(long round) {
    awaitStart();
    long from = requireNonNull(plans.floorKey(round));
    plans.headMap(from).clear();
    return requireNonNull(plans.get(from));
  }

  @Override
  public void feed(Event event) {
    sender.send(spec.learner(), spec.feedback(), event);
    if (calendar == null && present++ % spec.algorithm().block() == 0) {
      awaitClose();
    }
  }

  @Override
  public void advanceTo(long time) {
    awaitStart();
    sender.send(spec.learner(), spec.feedback(), Event.ofClock(time));
    present++;
    awaitClose();
  }

  private void awaitClose() {
    sender.flush();
    PublishedDecision decision = nextDecision();
    // An outlook for every round also corrects the plans for the periods before the log's first.
    while (decision.reason().equals(Reason.OUTLOOK.key())
        || decision.reason().equals(Reason.REPORT.key())) {
      if (decision.reason().equals(Reason.REPORT.key())) {
        correct(decision); // With a lead, its period may be still to be played.
      }
      decision = nextDecision();
    }
    plans.put(present + spec.lead(), planOf(decision));
  }

  private PublishedDecision nextDecision() {
    PublishedDecision decision = decisions.require(whileWaiting);
    lastBlock = decision.block();
    return decision;
  }

  private PlanInForce planOf(PublishedDecision decision) {
    return new PlanInForce(
        decision.block(),
        spec.items().inOrder(decision.amounts()),
        spec.items().inOrder(decision.probe()));
  }

  @Override
  public double[] nextPlan() {
    return plans.lastEntry().getValue().plan();
  }

  /** Also reports what the service rejected, which in memory would have ended the replay. */
  @Override
  public LearnerCounts counts(long used) {
    List<String> reasons = deployment.rejectionsSince(rejectedBefore, Set.of(spec.learner()));
    if (!reasons.isEmpty()) {
      throw new InvalidInputException(
          "the service rejected an outlook or event: " + Text.printable(reasons.get(0)));
    }
    // A period may have any number of reports, so only its close shows that all were handled.
    await(
        () -> {
          Status read = deployment.statuses().get(spec.learner());
          return read != null && Objects.requireNonNullElse(read.block(), 0L) >= lastBlock
              ? read
              : null;
        });
    return KafkaDriver.counts(
            cluster, spec.keys(), new long[] {calendar == null ? used : 0}, whileWaiting)
        .get(0);
  }

  @Override
  public void close() {
    try (sender;
        admin) {
      decisions.close();
    }
  }
}
