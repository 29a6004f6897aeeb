package dev.pobga.cli.internal;

import dev.pobga.core.InvalidInputException;
import dev.pobga.logs.internal.source.SourceCounts;
import dev.pobga.logs.internal.source.SourceReader;
import dev.pobga.logs.internal.source.SourceSpec;
import dev.pobga.schemas.internal.Topics;
import dev.pobga.schemas.internal.kafka.Cluster;
import dev.pobga.schemas.internal.kafka.TopicSetup;
import dev.pobga.schemas.internal.registry.RegistrySettings;
import dev.pobga.streams.internal.Relay;
import dev.pobga.streams.internal.ServiceOptions;
import dev.pobga.streams.internal.Settings;
import dev.pobga.streams.internal.http.ApiServer;
import dev.pobga.streams.internal.service.Service;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.Consumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;

/** The service with its broker and folder, closed in reverse order of starting. */
public final class ServiceRuntime implements AutoCloseable {
  private final Deque<Runnable> closers = new ArrayDeque<>();
  private final Cluster cluster;
  private final Settings settings;
  private final Service service;

  /**
   * What to start.
   *
   * @param directory where data is kept, or null for a temporary folder that is removed afterwards
   * @param brokerPort the embedded broker's port, or 0 for any
   * @param partitions how many partitions new topics get
   * @param options how the service behaves
   * @param whileWaiting is told what the start is waiting for, often, and may throw to end the wait
   */
  public record Setup(
      @Nullable Path directory,
      int brokerPort,
      int partitions,
      ServiceOptions options,
      Consumer<String> whileWaiting) {
    private static final int MAX_PARTITIONS = 1000;

    public Setup(@Nullable Path directory, int brokerPort, int partitions) {
      this(directory, brokerPort, partitions, ServiceOptions.DEFAULT, reason -> {});
    }

    public Setup {
      if (partitions < 1 || partitions > MAX_PARTITIONS) {
        throw new InvalidInputException("--partitions must be 1 to " + MAX_PARTITIONS + ".");
      }
    }
  }

  /** Starts the service on the given cluster, or on an embedded broker if it names no servers. */
  public ServiceRuntime(Cluster given, Setup setup) {
    this(given, setup, false);
  }

  private ServiceRuntime(Cluster given, Setup setup, boolean temporary) {
    Service.warmUp();
    try {
      Path directory = setup.directory() == null ? temporaryDirectory(closers) : setup.directory();
      Cluster found = given;
      if (given.servers().isEmpty()) {
        if (!given
            .settings()
            .getOrDefault("security.protocol", "PLAINTEXT")
            .strip()
            .equalsIgnoreCase("PLAINTEXT")) {
          throw new InvalidInputException(
              "--command-config sets security.protocol, but the embedded broker is plain and on"
                  + " loopback. Give your cluster's --bootstrap-servers.");
        }
        EmbeddedBroker broker = new EmbeddedBroker(directory, setup.brokerPort());
        closers.push(broker::close);
        // The only instance: after a crash it takes its own place without waiting out a session.
        found =
            given
                .withDefault("bootstrap.servers", broker.servers())
                .withDefault("group.instance.id", "embedded");
      } else if (temporary) {
        closers.push(() -> TopicSetup.delete(given));
      }
      cluster = found;
      settings =
          setup.options().prepare(cluster, setup.partitions(), !temporary, setup.whileWaiting());
      service = new Service(cluster, settings, directory.resolve("state"));
      closers.push(service::close);
    } catch (RuntimeException e) {
      close();
      throw e;
    }
  }

  /**
   * A service of its own for one run, which leaves nothing behind, on disk or on a user's cluster.
   */
  public static ServiceRuntime temporary(Cluster given, String purpose, int partitions) {
    String suffix = "-%s-%s".formatted(purpose, UUID.randomUUID().toString().substring(0, 8));
    Topics topics = new Topics(given.topics().prefix() + (given.servers().isEmpty() ? "" : suffix));

    Map<String, String> settings = new HashMap<>(given.settings());
    // Subjects would outlive the topics.
    settings.remove(RegistrySettings.URL);
    // Closed loops wait for each decision, and so for each commit.
    Cluster cluster = new Cluster(settings, topics).withDefault("commit.interval.ms", "10");
    return new ServiceRuntime(cluster, new Setup(null, 0, partitions), true);
  }

  /** Makes a folder, and adds its removal to the closers. */
  public static Path temporaryDirectory(Deque<Runnable> closers) {
    try {
      Path directory = Files.createTempDirectory("pobga");
      closers.push(() -> delete(directory));
      return directory;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Removes a folder with all that is in it. */
  public static void delete(Path directory) {
    try {
      Utils.delete(directory.toFile());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Starts delivering the states that are meant for a peer's agents. */
  public void relayTo(String name, Cluster peer, Consumer<String> reports) {
    closers.push(new Relay(cluster, name, peer, reports)::close);
  }

  /** Starts reading the specs' sources, and has a server serve their metrics. */
  public void read(List<SourceSpec> specs, ApiServer web, Consumer<String> reports) {
    for (SourceSpec spec : specs) {
      SourceReader reader =
          new SourceReader(spec, sourceSetup(SourceReader.Setup.mostHeld(specs.size())), reports);
      closers.push(reader::close);
      SourceCounts counts = reader.counts();
      web.addMetric(
          "pobga.source.running",
          "1 while this instance reads a spec's sources, or stands by to",
          false,
          () -> counts.isRunning() ? 1 : 0,
          "source",
          spec.name());
      counts
          .byTopic()
          .forEach(
              (topic, own) -> {
                String[] labels = {"source", spec.name(), "topic", topic};
                web.addMetric(
                    "pobga.source.read",
                    "Records read from a source",
                    true,
                    own.read()::get,
                    labels);
                web.addMetric(
                    "pobga.source.rejected",
                    "A source's records that could not be used",
                    true,
                    own.rejected()::get,
                    labels);
                web.addMetric(
                    "pobga.source.lag.records",
                    "A source's records that have yet to be read",
                    false,
                    own.lag()::get,
                    labels);
              });
    }
  }

  /** What a reader of sources needs to feed this service. */
  public SourceReader.Setup sourceSetup(long mostHeld) {
    return new SourceReader.Setup(
        cluster, settings.partitions(), settings.serdes(), settings.recordBytes(), mostHeld);
  }

  /** Lets a server answer for the service, until this is closed. */
  public void attach(ApiServer web) {
    web.attach(cluster, settings, service);
    closers.push(web::detach);
  }

  public Service service() {
    return service;
  }

  public Cluster cluster() {
    return cluster;
  }

  /** The topics that the service uses. */
  public Topics topics() {
    return settings.topics();
  }

  /** Whether the service is processing. Throws if it has failed. */
  public boolean isRunning() {
    throwIfFailed();
    return service.isRunning();
  }

  public void throwIfFailed() {
    try {
      service.throwIfFailed();
    } catch (KafkaException e) {
      if (String.valueOf(e.getCause()).contains("partitions")) {
        // Streams stops when partitions are added to some topics. This says what to do.
        TopicSetup.ensure(cluster, settings.partitions());
      }
      throw e;
    }
  }

  @Override
  public void close() {
    if (!closers.isEmpty()) {
      try {
        closers.pop().run();
      } finally {
        close();
      }
    }
  }
}
