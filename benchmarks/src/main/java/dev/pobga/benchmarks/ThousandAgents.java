package dev.pobga.benchmarks;

import dev.pobga.cli.internal.ServiceRuntime;
import dev.pobga.core.internal.learner.Event;
import dev.pobga.core.internal.spec.FeedbackKind;
import dev.pobga.logs.internal.read.Round;
import dev.pobga.producers.internal.kafka.DecisionReader;
import dev.pobga.producers.internal.kafka.Sender;
import dev.pobga.simulation.internal.Sites;
import dev.pobga.spec.internal.SpecFile;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;

/** A thousand agents on a ring through a broker, against the same work as lone learners. */
final class ThousandAgents {
  private static final int AGENTS = 1000;
  private static final int BLOCKS = 100;

  private ThousandAgents() {}

  static void run() {
    Benchmarks.header(
        "Mode", "Blocks a second", "Of lone learners' rate", "Messages", "Bytes a message");
    try (Live live = new Live()) {
      double lone = 0;
      for (String mode : List.of("warm-up", "lone", "async", "sync")) {
        try (ServiceRuntime runtime = live.serve()) {
          double rate = blocksASecond(runtime, mode);
          lone = mode.equals("lone") ? rate : lone;
          IntSummaryStatistics sizes = Live.messages(runtime.cluster());
          if (lone > 0) {
            Benchmarks.row(
                mode,
                Math.round(rate),
                rate / lone,
                sizes.getCount(),
                Math.round(sizes.getAverage()));
          }
        }
      }
    }
  }

  /** From the first event sent to the last decision read. */
  private static double blocksASecond(ServiceRuntime runtime, String mode) {
    Sites sites = new Sites(AGENTS, UnlikeAgents.ITEMS, 1, 1);
    List<SpecFile> specs =
        mode.endsWith("sync")
            ? List.of(sites.spec().with("network.mode", mode))
            : IntStream.range(0, AGENTS)
                .mapToObj(n -> sites.spec().with("network", null).with("learner", "lone" + n))
                .toList();
    List<String> keys = specs.stream().flatMap(spec -> spec.resolve().keys().stream()).toList();
    List<Round> rounds = sites.log(BLOCKS).list();
    try (Sender sender = new Sender(runtime.cluster());
        DecisionReader decisions = DecisionReader.fromLatest(runtime.cluster(), keys)) {
      specs.forEach(sender::apply);
      keys.forEach(key -> decisions.require(runtime::throwIfFailed));
      long started = System.nanoTime();
      for (int n = 0; n < rounds.size(); n++) {
        sender.send(
            keys.get(n % AGENTS), FeedbackKind.OBSERVATIONS, Event.of(rounds.get(n).values()));
      }
      rounds.forEach(round -> decisions.require(runtime::throwIfFailed));
      return rounds.size() / ((System.nanoTime() - started) / 1e9);
    }
  }
}
