package dev.pobga.cli;

import static java.util.Objects.requireNonNull;

import dev.pobga.cli.internal.ServiceRuntime;
import dev.pobga.core.InvalidInputException;
import dev.pobga.logs.internal.source.SourceSpec;
import dev.pobga.producers.internal.kafka.Sender;
import dev.pobga.replay.internal.apply.LearnerSpec;
import dev.pobga.replay.internal.apply.SpecChanges;
import dev.pobga.schemas.internal.Topics;
import dev.pobga.schemas.internal.kafka.Cluster;
import dev.pobga.schemas.internal.kafka.TopicLimits;
import dev.pobga.schemas.internal.kafka.TopicSetup;
import dev.pobga.schemas.internal.wire.Format;
import dev.pobga.spec.internal.SpecFile;
import dev.pobga.streams.internal.ServiceOptions;
import dev.pobga.streams.internal.http.Access;
import dev.pobga.streams.internal.http.ApiServer;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "serve",
    description = "Run the service, with an embedded broker unless a cluster is given.")
final class ServeCommand extends Subcommand {
  private static final int USUAL_BROKER_PORT = 9092;

  @Parameters(
      paramLabel = "SPEC",
      arity = "0..*",
      description = "Specs to apply at the start. Those with 'source' are fed from their topics.")
  private List<Path> files = List.of();

  @Mixin private KafkaOptions kafka = new KafkaOptions();

  @Option(
      names = "--data-dir",
      paramLabel = "DIR",
      defaultValue = "${env:POBGA_DATA_DIR:-pobga-data}",
      description =
          "Where the state stores and the embedded broker keep their data (POBGA_DATA_DIR; default"
              + " pobga-data).")
  private Path directory = Path.of("");

  @Option(
      names = "--broker-port",
      paramLabel = "PORT",
      description =
          "The embedded broker's port on loopback; 0 for any (POBGA_BROKER_PORT; default 9092).")
  private @Nullable Integer brokerPort;

  @Option(
      names = "--port",
      paramLabel = "PORT",
      description = "The HTTP port; 0 for any (POBGA_PORT; default 8080, or any if that is taken).")
  private @Nullable Integer port;

  @Option(
      names = "--host",
      paramLabel = "ADDRESS",
      defaultValue = "${env:POBGA_HOST:-" + Access.LOOPBACK + "}",
      description =
          "Where HTTP listens. Any but loopback needs a token (POBGA_HOST; default "
              + Access.LOOPBACK
              + ").")
  private String host = Access.LOOPBACK;

  @Option(
      names = "--token",
      paramLabel = "TOKEN",
      description =
          "What HTTP callers must send as a bearer token (POBGA_TOKEN, which process lists hide).")
  private @Nullable String token = System.getenv("POBGA_TOKEN");

  @Mixin private HttpOptions http = new HttpOptions();

  @Option(
      names = "--standbys",
      paramLabel = "N",
      defaultValue = "${env:POBGA_STANDBYS}",
      description =
          "How many other instances keep a copy of each partition's state (POBGA_STANDBYS; default"
              + " 0).")
  private @Nullable Integer standbys;

  @Option(
      names = "--partitions",
      paramLabel = "N",
      description =
          "Partitions of each topic, if they have to be created (default ${DEFAULT-VALUE}).")
  private int partitions = TopicSetup.DEFAULT_PARTITIONS;

  @Option(
      names = "--format",
      paramLabel = "avro|json",
      defaultValue = "${env:POBGA_FORMAT:-avro}",
      description = "How decisions and rejections are written (POBGA_FORMAT; default avro).")
  private Format format = Format.AVRO;

  @Option(
      names = "--hold-for",
      paramLabel = "TIME",
      description = "How long feedback waits for its spec (default 1h).")
  private Duration holdFor = ServiceOptions.DEFAULT.holdFor();

  @Option(
      names = "--hold-events",
      paramLabel = "N",
      description =
          "How many events may wait for a learner that has no spec (default ${DEFAULT-VALUE}).")
  private int holdEvents = ServiceOptions.DEFAULT.holdEvents();

  @Option(
      names = "--peer",
      paramLabel = "NAME=FILE",
      description =
          "Another deployment that network.remote names. The file gives its prefix and Kafka"
              + " properties.")
  private Map<String, Path> peerFiles = new TreeMap<>();

  @Override
  public void run() {
    if (holdEvents < 1) {
      throw new InvalidInputException("--hold-events must be at least 1.");
    }
    port = port == null ? PortVariable.read("POBGA_PORT", System.getenv()) : port;
    brokerPort =
        brokerPort == null ? PortVariable.read("POBGA_BROKER_PORT", System.getenv()) : brokerPort;
    Map<Boolean, List<Path>> hasSource =
        files.stream()
            .collect(Collectors.partitioningBy(file -> SpecFile.read(file).has("source")));
    Collection<LearnerSpec> learners =
        readSpecs(requireNonNull(hasSource.get(false)), List.of(), false, List.of(), false);
    if (standbys != null && standbys < 0) {
      throw new InvalidInputException("--standbys must be 0 or more.");
    }
    Cluster given =
        standbys == null
            ? kafka.given()
            : kafka.given().withDefault("num.standby.replicas", standbys.toString());
    List<SourceSpec> sources =
        readSources(requireNonNull(hasSource.get(true)), learners, given.topics());
    Map<String, Peer> peers = new TreeMap<>();
    peerFiles.forEach((name, file) -> peers.put(name, Peer.read(name, file)));
    StopSignal.listen();
    say(
        given.servers().isEmpty()
            ? "Starting a Kafka broker, with its data in " + directory + " ..."
            : "Connecting to " + given.servers() + " ...");
    ServiceRuntime.Setup setup =
        new ServiceRuntime.Setup(
            directory,
            brokerPort == null ? USUAL_BROKER_PORT : brokerPort,
            partitions,
            new ServiceOptions(format, holdFor, holdEvents, peers.keySet()),
            reason -> {
              warn(reason + ". Waiting for it ...");
              StopSignal.check();
            });
    try (ApiServer web = http.listen(host, port, token, this::say);
        ServiceRuntime runtime =
            BrokerWait.then(given, setup.whileWaiting(), () -> new ServiceRuntime(given, setup))) {
      TopicLimits.of(runtime.cluster()).shortfalls().forEach(text -> warn(text + "."));
      if (learners.stream().anyMatch(each -> each.spec().has("algorithm.start"))) {
        SpecChanges changes = new SpecChanges(runtime.cluster(), learners);
        learners.forEach(each -> changes.warnings(each.spec()).forEach(text -> warn(text + ".")));
      }
      try (Sender sender = new Sender(runtime.cluster())) {
        learners.forEach(each -> sender.apply(each.spec()));
      }
      runtime.attach(web);
      runtime.read(sources, web, this::say);
      Topics topics = runtime.topics();
      topics.optional().stream()
          .filter(topic -> !topics.reads(topic))
          .forEach(topic -> warn(topics.whyNot(topic) + "."));
      peers.forEach(
          (name, peer) -> runtime.relayTo(name, peer.seenFrom(runtime.cluster()), this::say));
      boolean announced = false;
      while (!StopSignal.isRequested()) {

        if (runtime.isRunning() && !announced) {
          say("Dashboard and API: " + web.address());
          say(
              "Ready: serving %s.* on %s. Ctrl-C stops."
                  .formatted(given.topics().prefix(), runtime.cluster().servers()));
          announced = true;
        }
        StopSignal.sleepUntil(System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(100));
      }
      say("Stopping ...");
    }
  }

  private static List<SourceSpec> readSources(
      List<Path> files, Collection<LearnerSpec> others, Topics topics) {
    List<SourceSpec> sources = new ArrayList<>();
    for (Path file : files) {
      SourceSpec spec = new SourceSpec(SpecFile.read(file), topics);
      boolean clashes =
          others.stream().anyMatch(other -> spec.feeds(other.spec().learner()))
              || sources.stream()
                  .anyMatch(
                      other ->
                          other.name().equals(spec.name())
                              || other.feeds(spec.name())
                              || spec.feeds(other.name()));
      if (clashes) {
        throw new InvalidInputException(
            "%s: another file names a learner that this one's sources may feed. Give one of them another 'learner'."
                .formatted(file));
      }
      sources.add(spec);
    }
    return sources;
  }
}
