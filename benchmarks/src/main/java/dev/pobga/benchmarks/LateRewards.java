package dev.pobga.benchmarks;

import dev.pobga.cli.internal.ServiceRuntime;
import dev.pobga.client.Decision;
import dev.pobga.client.DecisionFeed;
import dev.pobga.client.Feedback;
import dev.pobga.client.PobgaClient;
import dev.pobga.core.internal.spec.FeedbackKind;
import dev.pobga.schemas.internal.kafka.Cluster;
import dev.pobga.simulation.internal.Channels;
import dev.pobga.spec.internal.SpecFile;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.stream.Stream;

/**
 * A closed loop through a broker, with prompt rewards, and with late, shuffled ones from three
 * senders.
 */
final class LateRewards {
  private static final int ITEMS = 20;
  private static final int BLOCKS = 500;
  private static final int ROUNDS = 10;

  private record Report(int sender, Feedback feedback) {}

  private LateRewards() {}

  static void run() {
    Benchmarks.header("Rewards", "Share");
    try (Live live = new Live()) {
      Benchmarks.row(
          "Prompt, from one sender", Benchmarks.overSeeds(seed -> share(live, seed, 1, 0)));
      Benchmarks.row(
          "Up to 20 blocks late, shuffled, from three",
          Benchmarks.overSeeds(seed -> share(live, seed, 3, 20)));
    }
  }

  private static double share(Live live, long seed, int senders, int mostLate) {
    Channels world = new Channels(Channels.Form.EXPONENTIAL, ITEMS, 0.3, seed);
    SpecFile spec = world.spec(FeedbackKind.REWARDS, ROUNDS * senders);
    Random random = new Random(seed);
    Map<Integer, List<Report>> due = new HashMap<>();
    double earned = 0;
    try (ServiceRuntime runtime = live.serveBriskly()) {
      Cluster cluster = runtime.cluster();
      List<PobgaClient> clients =
          Stream.generate(() -> PobgaClient.connect(cluster.settings(), cluster.topics().prefix()))
              .limit(senders)
              .toList();
      try (DecisionFeed feed = clients.get(0).follow(spec.learner())) {
        clients.get(0).apply(spec.toJson());
        Decision decision = next(feed);
        long sent = 0;
        for (int tick = 0; tick < BLOCKS; tick++) {
          double[] plan =
              decision.amounts().values().stream().mapToDouble(Double::doubleValue).toArray();
          earned += world.mean(plan);
          for (int n = 0; n < ROUNDS; n++) {
            for (Report report : split(decision, world.rewards(plan), senders)) {
              due.computeIfAbsent(tick + random.nextInt(mostLate + 1), t -> new ArrayList<>())
                  .add(report);
            }
          }
          List<Report> reports = Objects.requireNonNullElseGet(due.remove(tick), ArrayList::new);
          Collections.shuffle(reports, random);
          reports.forEach(
              report ->
                  clients.get(report.sender()).sendRewards(spec.learner(), report.feedback()));
          sent += reports.size();
          while (sent - decision.events() >= (long) ROUNDS * senders) {
            decision = next(feed);
          }
        }
      } finally {
        clients.forEach(PobgaClient::close);
      }
    }
    return earned / BLOCKS / world.best();
  }

  private static Decision next(DecisionFeed feed) {
    return feed.next(Duration.ofMinutes(1)).orElseThrow();
  }

  private static List<Report> split(Decision decision, double[] rewards, int senders) {
    List<String> items = List.copyOf(decision.amounts().keySet());
    List<Report> reports = new ArrayList<>();
    for (int sender = 0; sender < senders; sender++) {
      Map<String, Double> own = new HashMap<>();
      for (int i = sender; i < rewards.length; i += senders) {
        own.put(items.get(i), rewards[i]);
      }
      reports.add(new Report(sender, Feedback.of(own).answering(decision)));
    }
    return reports;
  }
}
