package dev.pobga.benchmarks;

import dev.pobga.cli.internal.ServiceRuntime;
import dev.pobga.producers.internal.kafka.Deployment;
import dev.pobga.schemas.internal.kafka.Cluster;
import java.nio.file.Path;
import java.util.Objects;

/**
 * Up to 100,000 learners of 32 items in a service with a 1 GB heap, and the time to restore them.
 */
final class ManyLearners {
  private static final int EVENTS_EACH = Traffic.BLOCK;
  private static final int BACKLOG = 1_000_000;

  private ManyLearners() {}

  static void run() {
    Benchmarks.header(
        "Learners",
        "Seconds for a block each",
        "Heap, MB",
        "Heap bytes a learner",
        "Changelog bytes an event",
        "Start with its state, s",
        "Start without, s");
    try (Live live = new Live()) {
      measure(live, 10_000);
      measure(live, 100_000);
    }
  }

  private static void measure(Live live, int learners) {
    Cluster cluster = live.newCluster();
    Path data = live.directory().resolve(cluster.topics().prefix());
    Traffic traffic = new Traffic(learners, Traffic.Form.ARRAYS);
    long events = (long) learners * EVENTS_EACH;
    double seconds = 0;
    long empty;
    long full;
    long logged;
    try (Instance instance = Instance.start(cluster, data, 0).ready();
        Backlog backlog = new Backlog(cluster, traffic)) {
      empty = instance.liveBytes();
      traffic.apply(cluster, Traffic.DEMAND);
      Deployment deployment = new Deployment(cluster);
      Backlog.await(() -> deployment.awaitHandled(cluster.topics().specs(), () -> {}));
      logged = Live.changelogBytes(cluster);
      for (long sent = 0; sent < events; sent += BACKLOG) {
        seconds += BACKLOG / backlog.eventsASecond(BACKLOG);
      }
      logged = Live.changelogBytes(cluster) - logged;
      full = instance.liveBytes();
      Backlog.await(
          () ->
              deployment.statuses().values().stream()
                      .filter(status -> Objects.equals(status.block(), 2L))
                      .count()
                  == learners);
    }
    double kept = secondsToStart(cluster, data);
    ServiceRuntime.delete(data);
    Benchmarks.row(
        learners,
        seconds,
        full >> 20,
        (full - empty) / learners,
        logged / events,
        kept,
        secondsToStart(cluster, data));
  }

  private static double secondsToStart(Cluster cluster, Path data) {
    try (Instance instance = Instance.start(cluster, data, 0)) {
      return Program.seconds(instance::ready);
    }
  }
}
