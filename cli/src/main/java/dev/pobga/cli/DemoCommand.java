package dev.pobga.cli;

import dev.pobga.cli.internal.ServiceRuntime;
import dev.pobga.client.PobgaClient;
import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.network.Graph;
import dev.pobga.core.internal.spec.FeedbackKind;
import dev.pobga.schemas.internal.kafka.Cluster;
import dev.pobga.simulation.internal.AdMarket;
import dev.pobga.streams.internal.http.Access;
import dev.pobga.streams.internal.http.ApiServer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "demo",
    description =
        "Watch a learner plan a bakery's deliveries or an ad budget, through a real broker.")
final class DemoCommand extends Subcommand {
  enum World {
    BAKERY,
    ADS
  }

  @Option(
      names = "--world",
      paramLabel = "NAME",
      description = "bakery (default), or ads, which --agents and --feedback also choose.")
  private @Nullable World world;

  @Option(
      names = "--blocks",
      paramLabel = "N",
      description =
          "Stop after N blocks, which are days in the bakery, and print the score (default: run"
              + " until Ctrl-C).")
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
      description = "The world's seed (default ${DEFAULT-VALUE}).")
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
    Demo demo = chooseDemo();
    StopSignal.listen();
    demo.introduce();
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
      play(demo, runtime, access);
      if (json) {
        out().println(demo.scoreAsJson());
      } else if (demo.played() > 0) {
        demo.printScore(out());
      }
    }
  }

  /** A forecast needs observations and one learner, so anything else is shown in the ad market. */
  private Demo chooseDemo() {
    boolean forecasts = agents == 1 && feedback == FeedbackKind.OBSERVATIONS;
    if (world == World.BAKERY && !forecasts) {
      throw new InvalidInputException(
          "the bakery has one learner, which sees observations. Leave out --agents and --feedback,"
              + " or --world.");
    }
    Consumer<String> print = json ? this::say : out()::println;
    return forecasts && world != World.ADS
        ? new BakeryDemo(seed, print)
        : new AdDemo(new AdMarket(agents, feedback, blocks, seed), print);
  }

  /** The server starts after the first decision, which it would otherwise hold up. */
  private void play(Demo demo, ServiceRuntime runtime, Access access) {
    Cluster cluster = runtime.cluster();
    List<ApiServer> started = new ArrayList<>();
    Runnable check = StopSignal.orFailureOf(runtime);
    try (PobgaClient client = PobgaClient.connect(cluster.settings(), cluster.topics().prefix())) {
      demo.play(
          client,
          blocks,
          () -> {
            check.run();
            if (started.isEmpty() && demo.played() > 0) {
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
