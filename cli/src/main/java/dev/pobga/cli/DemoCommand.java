package dev.pobga.cli;

import dev.pobga.cli.internal.ServiceRuntime;
import dev.pobga.client.PobgaClient;
import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.network.Graph;
import dev.pobga.core.internal.spec.FeedbackKind;
import dev.pobga.replay.internal.Baselines;
import dev.pobga.replay.internal.evaluation.ResultJson;
import dev.pobga.schemas.internal.kafka.Cluster;
import dev.pobga.simulation.internal.AdMarket;
import dev.pobga.spec.internal.RivalName;
import dev.pobga.streams.internal.http.Access;
import dev.pobga.streams.internal.http.ApiServer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "demo",
    description =
        "Watch a learner split an ad budget in a simulated market, through a real broker.")
final class DemoCommand extends Subcommand {
  @Option(
      names = "--blocks",
      paramLabel = "N",
      description = "Stop after N blocks and print the score (default: run until Ctrl-C).")
  private @Nullable Long blocks;

  @Option(
      names = "--agents",
      paramLabel = "N",
      description = "Let N unlike shops on a ring learn one plan together.")
  private int agents = 1;

  @Option(
      names = "--feedback",
      paramLabel = "KIND",
      description = "What the learner sees: observations (default), rewards or totals.")
  private FeedbackKind feedback = FeedbackKind.OBSERVATIONS;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "The market's seed (default ${DEFAULT-VALUE}).")
  private long seed = 1;

  @Option(
      names = "--port",
      paramLabel = "PORT",
      description = "The dashboard's port on loopback (default 8080, or any if that is taken).")
  private @Nullable Integer port;

  @Mixin private KafkaOptions kafka = new KafkaOptions();

  @Option(names = "--json", description = "Print only the score, as JSON.")
  private boolean json;

  @Override
  public void run() {
    if (blocks != null && blocks < 1) {
      throw new InvalidInputException("--blocks must be at least 1.");
    }
    if (agents < 1 || agents > Graph.MAX_AGENTS) {
      throw new InvalidInputException("--agents must be 1 to " + Graph.MAX_AGENTS + ".");
    }
    if (feedback.usesProbe()) {
      throw new InvalidInputException(
          "the demo has no model of its own. Use --feedback observations, rewards or totals.");
    }
    Cluster given = kafka.given();
    AdMarket market = new AdMarket(agents, feedback, blocks, seed);
    DemoLoop loop = new DemoLoop(market, json ? this::say : out()::println);
    StopSignal.listen();
    loop.introduce();
    say(
        given.servers().isEmpty()
            ? "Starting a Kafka broker and the service ..."
            : "Starting the service ...");
    try (ServiceRuntime runtime = ServiceRuntime.temporary(given, "demo", 1)) {
      Access access = Access.onFreePort(Access.LOOPBACK, port, null);
      say("Watch it at " + access.address() + "#/learners/demo");
      Cluster cluster = runtime.cluster();
      say(
          "In another terminal: pobga show demo --bootstrap-servers %s --prefix %s"
              .formatted(cluster.servers(), cluster.topics().prefix()));
      play(loop, market, runtime, access);
      Baselines baselines = Baselines.of(market.spec(), market.hindsight());
      if (json) {
        out()
            .println(ResultJson.ofDemo(market.spec(), market.played(), market.reward(), baselines));
      } else if (market.played() > 0) {
        out()
            .printf(
                Locale.ROOT,
                "%nSales over %,d blocks%s:%n",
                market.played(),
                agents == 1 ? "" : ", for the mean shop under the worst agent's plans");
        ResultView.printScores(Map.of(RivalName.POBGA, market.reward()), baselines, false, out());
      }
    }
  }

  /** The server starts after the first decision, which it would otherwise hold up. */
  private void play(DemoLoop loop, AdMarket market, ServiceRuntime runtime, Access access) {
    Cluster cluster = runtime.cluster();
    List<ApiServer> started = new ArrayList<>();
    Runnable check = StopSignal.orFailureOf(runtime);
    try (PobgaClient client = PobgaClient.connect(cluster.settings(), cluster.topics().prefix())) {
      loop.play(
          client,
          blocks,
          () -> {
            check.run();
            if (started.isEmpty() && market.played() > 0) {
              started.add(new ApiServer(access));
              runtime.attach(started.get(0));
            }
          });
    } catch (StopSignal.Requested e) {
      say("Stopping ...");
    } finally {
      started.forEach(ApiServer::close);
    }
  }
}
