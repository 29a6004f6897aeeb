package dev.pobga.logs.internal.send;

import static java.util.Objects.requireNonNull;

import dev.pobga.core.internal.Text;
import dev.pobga.core.internal.learner.Learner;
import dev.pobga.logs.internal.outlook.OutlookFile;
import dev.pobga.logs.internal.playback.Learners;
import dev.pobga.logs.internal.playback.Playback;
import dev.pobga.logs.internal.playback.RoundSchedule;
import dev.pobga.logs.internal.playback.TemplatePlayback;
import dev.pobga.logs.internal.table.LogFiles;
import dev.pobga.producers.internal.kafka.Deployment;
import dev.pobga.producers.internal.kafka.HeldRecords;
import dev.pobga.producers.internal.kafka.Sender;
import dev.pobga.schemas.internal.kafka.Cluster;
import dev.pobga.schemas.internal.wire.Status;
import dev.pobga.spec.internal.SpecFile;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** Sends a log to the learners of one spec or template, and creates those that do not exist. */
public final class SendJob {
  /** Follows a job. */
  public interface Listener {
    void warn(String warning);

    void say(String progress);

    /** Is told when all has been checked, just before the first record is written. */
    void starting();

    /** Runs the sending of so many rounds, and gives it something to run after each. */
    void sending(long rounds, Consumer<Runnable> sending);

    /** Is told what was sent, even if sending was cut short. */
    void sent(SendResult result);

    /** Waits until the service has read all that is on the topic, and returns whether it has. */
    boolean awaitService(Deployment deployment, String topic);
  }

  /** Works out what a new learner starts from. */
  public interface Pretrainer {
    /** A learner that has been through these rounds of a log. */
    Learner pretrain(Playback playback, RoundSchedule rounds, Consumer<String> warnings);
  }

  private final Path file;
  private final Cluster cluster;
  private final Deployment deployment;
  private final Runnable whileWaiting;
  private final Listener listener;
  private final Pretrainer pretrainer;
  private final long now = System.currentTimeMillis();
  private final EarlierRuns earlier;

  /**
   * Reads nothing yet.
   *
   * @param whileWaiting runs often, and throws if sending should end
   */
  public SendJob(
      Path file, Cluster cluster, Runnable whileWaiting, Listener listener, Pretrainer pretrainer) {
    this.pretrainer = pretrainer;
    this.file = file;
    this.cluster = cluster;
    this.whileWaiting = whileWaiting;
    this.listener = listener;
    deployment = new Deployment(cluster);
    earlier = new EarlierRuns(cluster, whileWaiting);
  }

  /**
   * Sends a log, outlooks or both, and warns of what the service rejects.
   *
   * @param logs the files and folders of the log, if there is one
   * @param rate the most events a second
   * @param again whether rounds that a learner has had are to count again
   */
  public void run(List<String> logs, List<Path> outlookFiles, double rate, boolean again) {
    SpecFile read = SpecFile.read(file);
    SpecFile spec = outlookFiles.isEmpty() ? read : read.expectingOutlooks();
    OutlookFile outlooks =
        outlookFiles.isEmpty() ? null : OutlookFile.readAll(outlookFiles, spec, listener::warn);
    try (Learners all =
            logs.isEmpty()
                ? null
                : Learners.open(
                    spec, LogFiles.find(logs, spec, outlookFiles, listener::warn), listener::warn);
        Sender sender = new Sender(cluster)) {
      if (all instanceof TemplatePlayback) {
        spec.withItems(all.items()).resolve();
      }
      if (all != null && outlooks != null) {
        all.giveOutlooks(outlooks);
      }
      SendCheck check =
          new SendCheck(file, deployment.running(), earlier, again, now, listener::warn);
      List<CheckedLearner> learners =
          all == null ? check.checkAll(spec, requireNonNull(outlooks)) : check.checkAll(all);
      if (outlooks != null) {
        outlooks.warnOfUnused(listener::warn);
      }
      Map<TopicPartition, Long> rejectedBefore = deployment.ends(cluster.topics().rejected());
      Map<String, Status> before =
          earlier.statusesOf(
              learners.stream()
                  .filter(each -> each.target().revised())
                  .map(each -> each.spec().learner())
                  .toList());
      HeldRecords held = new HeldRecords(cluster);
      listener.starting();
      create(all, learners, sender);
      String topic = cluster.topics().feedback(learners.get(0).spec().resolve().feedback());
      List<LogSender.Target> targets = learners.stream().map(CheckedLearner::target).toList();
      LogSender events = new LogSender(targets, cluster, sender, whileWaiting);
      try {
        long rounds = learners.stream().mapToLong(CheckedLearner::rounds).sum();
        listener.sending(
            rounds,
            afterEach -> {
              if (spec.keepsCalendar()) {
                sendScheduled(
                    learners, topic, sender, new RateLimit(rate, whileWaiting), afterEach);
              } else {
                if (events.isPaced()) {
                  events.resume(earlier.resumptions(runningLogs(targets), topic));
                }
                events.send(rate, afterEach);
              }
            });
      } finally {
        sender.flush();
        listener.sent(
            SendResult.of(
                spec,
                all instanceof TemplatePlayback many ? many.unassignedRows() : 0,
                learners,
                events));
      }
      if (listener.awaitService(deployment, topic)) {
        held.awaitEvents(sentToLoneKeys(learners, events), before, whileWaiting)
            .ifPresent(listener::say);
      }
      Set<String> keys = new HashSet<>();
      targets.forEach(target -> keys.addAll(target.keys()));
      List<String> reasons = deployment.rejectionsSince(rejectedBefore, keys);
      if (!reasons.isEmpty()) {
        listener.warn(
            "the service rejected %,d %s. The first: %s"
                .formatted(
                    reasons.size(),
                    spec.keepsCalendar() ? "events or outlooks" : "events",
                    Text.printable(reasons.get(0))));
      }
    }
  }

  /** A network's agents are left out, as they may wait for neighbours that have no events. */
  private static Map<String, Long> sentToLoneKeys(List<CheckedLearner> learners, LogSender events) {
    Map<String, Long> keys = new HashMap<>();
    for (int i = 0; i < learners.size(); i++) {
      CheckedLearner each = learners.get(i);
      ScheduledSender scheduled = each.scheduled();
      long sent = scheduled == null ? events.sent(i) : scheduled.sent() + scheduled.outlooks();
      if (sent > 0 && each.target().keys().contains(each.spec().learner())) {
        keys.put(each.spec().learner(), sent);
      }
    }
    return keys;
  }

  private static Map<String, LogIds> runningLogs(List<LogSender.Target> targets) {
    Map<String, LogIds> logs = new HashMap<>();
    targets.stream()
        .filter(LogSender.Target::revised)
        .forEach(
            target -> target.keys().forEach(key -> logs.put(key, requireNonNull(target.ids()))));
    return logs;
  }

  private void sendScheduled(
      List<CheckedLearner> learners,
      String topic,
      Sender sender,
      RateLimit rate,
      Runnable afterEach) {
    List<ScheduledSender> all =
        learners.stream().map(each -> requireNonNull(each.scheduled())).toList();
    int batches = all.stream().mapToInt(ScheduledSender::batches).max().orElseThrow();
    for (int batch = 0; batch < batches; batch++) {
      boolean any = false;
      for (ScheduledSender each : all) {
        whileWaiting.run();
        any |= each.sendOutlooks(batch, sender);
      }
      sender.flush();
      if (any) {
        deployment.awaitHandled(cluster.topics().outlooks(), whileWaiting);
      }
      for (ScheduledSender each : all) {
        each.sendEvents(batch, sender, rate, afterEach);
      }
      sender.flush();
      if (batch + 1 < batches) {
        deployment.awaitHandled(topic, whileWaiting);
      }
    }
  }

  /** Creates the learners that are not running. Initial states are sent as they are made. */
  private void create(@Nullable Learners all, List<CheckedLearner> learners, Sender sender) {
    List<CheckedLearner> fresh =
        learners.stream().filter(each -> !each.target().revised()).toList();
    if (fresh.isEmpty()) {
      return;
    }
    if (all == null || fresh.get(0).scheduled() == null) {
      fresh.forEach(each -> sender.queue(each.spec(), Map.of()));
    } else {
      all.<Map.Entry<CheckedLearner, Map<String, byte[]>>>forEach(
          (learner, warnings, awaitEarlier) -> {
            CheckedLearner each = learners.get(learner);
            return Map.entry(
                each, requireNonNull(each.scheduled()).initialStates(pretrainer, warnings));
          },
          made -> {
            whileWaiting.run();
            if (!made.getKey().target().revised()) {
              sender.queue(made.getKey().spec(), made.getValue());
            }
          },
          listener::warn);
    }
    sender.flush();
    if (all instanceof TemplatePlayback) {
      listener.say(
          String.format(
              Locale.ROOT, "Created %,d of %,d learners.", fresh.size(), learners.size()));
    } else {
      listener.say("Created learner " + fresh.get(0).spec().learner() + ".");
    }
    if (all instanceof TemplatePlayback || fresh.get(0).scheduled() != null) {
      // Events that overtook their specs would all have to be held.
      deployment.awaitHandled(cluster.topics().specs(), whileWaiting);
    }
  }
}
