package dev.pobga.logs.internal.send;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Text;
import dev.pobga.core.internal.learner.Learner;
import dev.pobga.core.internal.spec.Calendar;
import dev.pobga.core.internal.spec.Spec;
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
import dev.pobga.spec.internal.Template;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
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
    void sent(Result result);

    /** Waits until the service has read all that is on the topic, and returns whether it has. */
    boolean awaitService(Deployment deployment, String topic);
  }

  /** Works out what a new learner starts from. */
  public interface Pretrainer {
    /** A learner that has been through these rounds of a log. */
    Learner pretrain(Playback playback, RoundSchedule rounds, Consumer<String> warnings);
  }

  /**
   * What was sent to a learner, or to all of a template's.
   *
   * @param pretrained where rounds are scheduled, how many a new learner was pretrained on
   * @param outlooks where rounds are scheduled, how many outlooks were sent
   * @param value the learner's value in the log, if it comes from a template
   * @param learners a template's learners
   */
  @JsonInclude(JsonInclude.Include.NON_NULL)
  public record Result(
      String learner,
      long sent,
      long skippedRows,
      @Nullable Long pretrained,
      @Nullable Long outlooks,
      @Nullable String value,
      @Nullable List<Result> learners) {}

  /**
   * One learner, checked and ready to be sent to.
   *
   * @param scheduled what sends its rounds and outlooks, where rounds are scheduled
   */
  private record Checked(
      SpecFile spec,
      @Nullable String value,
      LogSender.Target target,
      long rounds,
      long skippedRows,
      @Nullable ScheduledSender scheduled) {}

  private final Path file;
  private final Cluster cluster;
  private final Deployment deployment;
  private final Runnable whileWaiting;
  private final Listener listener;
  private final Pretrainer pretrainer;
  private final long now = System.currentTimeMillis();
  private final EarlierRuns earlier;

  /** What changes every log's hash where its rounds are to count again; otherwise 0. */
  private long salt;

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
    salt = again ? new SecureRandom().nextLong() : 0;
    SpecFile read = SpecFile.read(file);
    SpecFile spec = outlookFiles.isEmpty() ? read : read.expectingOutlooks();
    OutlookFile outlooks =
        outlookFiles.isEmpty()
            ? null
            : OutlookFile.all(
                outlookFiles.stream()
                    .map(each -> OutlookFile.read(each, spec, listener::warn))
                    .toList(),
                listener::warn);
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
      List<Checked> learners =
          all == null
              ? checkAll(spec, requireNonNull(outlooks), deployment.running())
              : checkAll(all, deployment.running());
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
      List<LogSender.Target> targets = learners.stream().map(Checked::target).toList();
      LogSender events = new LogSender(targets, cluster, sender, whileWaiting);
      try {
        long rounds = learners.stream().mapToLong(Checked::rounds).sum();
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
            result(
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
  private static Map<String, Long> sentToLoneKeys(List<Checked> learners, LogSender events) {
    Map<String, Long> keys = new HashMap<>();
    for (int i = 0; i < learners.size(); i++) {
      Checked each = learners.get(i);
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
      List<Checked> learners, String topic, Sender sender, RateLimit rate, Runnable afterEach) {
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
  private void create(@Nullable Learners all, List<Checked> learners, Sender sender) {
    List<Checked> fresh = learners.stream().filter(each -> !each.target().revised()).toList();
    if (fresh.isEmpty()) {
      return;
    }
    if (all == null || fresh.get(0).scheduled() == null) {
      fresh.forEach(each -> sender.queue(each.spec(), Map.of()));
    } else {
      all.<Map.Entry<Checked, Map<String, byte[]>>>forEach(
          (learner, warnings, awaitEarlier) -> {
            Checked each = learners.get(learner);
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

  private static Result result(
      SpecFile spec, long unassignedRows, List<Checked> learners, LogSender events) {
    List<Result> each = new ArrayList<>();
    for (int i = 0; i < learners.size(); i++) {
      Checked learner = learners.get(i);
      ScheduledSender scheduled = learner.scheduled();
      String name = learner.spec().learner();
      each.add(
          scheduled == null
              ? new Result(
                  name, events.sent(i), learner.skippedRows(), null, null, learner.value(), null)
              : new Result(
                  name,
                  scheduled.sent(),
                  learner.skippedRows(),
                  scheduled.pretrained(),
                  scheduled.outlooks(),
                  learner.value(),
                  null));
    }
    if (!Template.isOne(spec)) {
      return each.get(0);
    }
    return new Result(
        spec.learner(),
        each.stream().mapToLong(Result::sent).sum(),
        unassignedRows + each.stream().mapToLong(Result::skippedRows).sum(),
        each.stream()
            .map(Result::pretrained)
            .filter(Objects::nonNull)
            .reduce(Long::sum)
            .orElse(null),
        each.stream().map(Result::outlooks).filter(Objects::nonNull).reduce(Long::sum).orElse(null),
        null,
        each);
  }

  /** Checks the learners that outlooks go to when there is no log. */
  private List<Checked> checkAll(SpecFile spec, OutlookFile outlooks, Deployment.Running specs) {
    Set<String> warnings = new LinkedHashSet<>();
    List<Checked> learners = new ArrayList<>();
    LearnersWithoutLog.of(spec, outlooks, specs.specs())
        .forEach(
            (value, playback) ->
                learners.add(
                    check(
                        unused -> playback,
                        Template.isOne(spec) ? value : null,
                        specs,
                        warnings::add)));
    warnings.forEach(listener::warn);
    return learners;
  }

  /** Checks every learner, so that nothing is sent if any is wrong. */
  private List<Checked> checkAll(Learners all, Deployment.Running specs) {
    if (all instanceof Playback one) {
      return List.of(check(warnings -> one, null, specs, listener::warn));
    }
    TemplatePlayback template = (TemplatePlayback) all;
    List<Checked> learners = new ArrayList<>();
    template.forEach(
        (learner, warnings, awaitEarlier) -> {
          SpecFile running = specs.specs().get(template.name(learner));
          List<String> own = template.log().itemsOf(learner);
          // A day's rows seldom name every item that the learner has.
          List<String> known =
              running != null && template.log().hasOwnItems()
                  ? requireNonNull(running.items())
                  : own;
          List<String> items = Set.copyOf(known).containsAll(own) ? known : own;
          return check(
              each -> template.play(learner, items, each),
              template.value(learner),
              specs,
              warnings);
        },
        learners::add,
        listener::warn);
    return learners;
  }

  /** Refuses what cannot be sent. A running learner is never changed. */
  private Checked check(
      Function<Consumer<String>, Playback> play,
      @Nullable String value,
      Deployment.Running specs,
      Consumer<String> warnings) {
    Playback playback = play.apply(warnings).asRecorded();
    Spec spec = playback.spec();
    if (playback.isClosedLoop() && spec.algorithm().every() != null && !playback.isScheduled()) {
      throw new InvalidInputException(
          file
              + ": each period's feedback would have to wait for the calendar. Use replay, or"
              + " send a log of spend and outcomes.");
    }
    SpecFile running = specs.specs().get(spec.learner());
    boolean exists = specs.has(spec.learner());
    if (exists && running == null) {
      warnings.accept(
          "the running learner's spec cannot be read from the specs topic, so it is not compared"
              + " with "
              + file
              + ", and stays as it is. 'pobga apply' changes it.");
    }
    // What a learner was told of its siblings depends on the log that started it, and shadow
    // mode may have come from 'apply --shadow'.
    String wanted = playback.file().withoutSiblings().inShadow().toJson();
    if (running != null && !running.withoutSiblings().inShadow().toJson().equals(wanted)) {
      Spec live = running.resolve();
      boolean blocksDiffer =
          playback.isClosedLoop() && live.algorithm().block() != spec.algorithm().block();
      if (live.feedback() != spec.feedback()
          || blocksDiffer
          || !Set.copyOf(live.items().names()).containsAll(spec.items().names())) {
        throw new InvalidInputException(
            "%s: the running learner %s has other items, feedback or blocks, and cannot take these events. Apply this spec first."
                .formatted(file, Text.quote(spec.learner())));
      }
      warnings.accept(
          "the running learner's spec differs from "
              + file
              + ", and stays as it is. 'pobga apply' changes it.");
    }
    Supplier<Playback> again = () -> play.apply(warning -> {}).asRecorded();
    LogIds ids = idsOf(playback, exists, warnings);
    LogSender.Target target =
        new LogSender.Target(again, spec.items(), spec.localKeys(), exists, ids);
    if (!playback.isScheduled()) {
      return new Checked(
          playback.file(), value, target, playback.log().rounds(), playback.skippedRows(), null);
    }
    Calendar calendar = spec.algorithm().every();
    Status status =
        exists && (calendar == null || calendar.clockFrom() != null)
            ? earlier.statusOf(spec.learner())
            : null;
    ScheduledSender scheduled =
        new ScheduledSender(playback, again, !exists, ids, salt, status, now, warnings);
    return new Checked(
        playback.file(), value, target, scheduled.rounds(), playback.skippedRows(), scheduled);
  }

  /** Names the log's rounds, and warns of those that will not count. */
  private LogIds idsOf(Playback playback, boolean exists, Consumer<String> warnings) {
    Spec spec = playback.spec();
    boolean restates = spec.replacesReports() && spec.algorithm().every() != null;
    LogIds ids =
        LogIds.of(
            playback.log(),
            exists && !restates ? earlier.statusesOf(spec.localKeys()) : Map.of(),
            salt);
    if (ids.isRepeat() || ids.hasGrown()) {
      warnings.accept(
          (ids.isRepeat() ? "this log" : "the start of this log")
              + " has been sent before, and the rounds that were used then do not count again. To"
              + " count them again, add --again.");
    }
    return ids;
  }
}
