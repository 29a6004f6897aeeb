package dev.pobga.cli;

import dev.pobga.core.InvalidInputException;
import dev.pobga.schemas.internal.Topics;
import dev.pobga.schemas.internal.kafka.Cluster;
import dev.pobga.schemas.internal.kafka.ConfigProviders;
import dev.pobga.schemas.internal.registry.RegistrySettings;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Properties;
import org.apache.kafka.common.config.SaslConfigs;
import org.apache.kafka.common.config.types.Password;
import org.apache.kafka.common.security.JaasContext;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** How to reach Kafka. The options follow Kafka's own tools. */
final class KafkaOptions {
  private static final String LOCAL = "localhost:9092";

  @Option(
      names = {"--bootstrap-servers", "--bootstrap-server"},
      paramLabel = "HOST:PORT",
      defaultValue = "${env:POBGA_BOOTSTRAP_SERVERS}",
      description =
          "The Kafka cluster (POBGA_BOOTSTRAP_SERVERS). Without it demo, serve and replay embed a"
              + " broker, and the other commands use "
              + LOCAL
              + ".")
  private @Nullable String servers;

  @Option(
      names = "--command-config",
      paramLabel = "FILE",
      defaultValue = "${env:POBGA_COMMAND_CONFIG}",
      description =
          "Properties for Kafka's clients and Streams, such as TLS and SASL"
              + " (POBGA_COMMAND_CONFIG).")
  private @Nullable Path config;

  @Option(
      names = "--prefix",
      paramLabel = "NAME",
      defaultValue = "${env:POBGA_PREFIX:-" + Topics.DEFAULT_PREFIX + "}",
      description =
          "Starts each topic's name, and is the application id (POBGA_PREFIX; default "
              + Topics.DEFAULT_PREFIX
              + ").")
  private String prefix = Topics.DEFAULT_PREFIX;

  @Option(
      names = "--schema-registry",
      paramLabel = "URL",
      defaultValue = "${env:POBGA_SCHEMA_REGISTRY}",
      description =
          "Read and write Confluent's framing with this registry (POBGA_SCHEMA_REGISTRY).")
  private @Nullable String registry;

  /** The cluster as the user gave it; its servers are blank if they gave none. */
  Cluster given() {
    Map<String, String> settings =
        config == null ? new HashMap<>() : readProperties(config, "--command-config");
    if (servers != null && !servers.isBlank()) {
      settings.put("bootstrap.servers", servers);
    }
    if (registry != null && !registry.isBlank()) {
      settings.put(RegistrySettings.URL, registry);
    }
    return new Cluster(settings, new Topics(prefix));
  }

  /** The cluster that the user gave, or else the one that {@code pobga serve} embeds. */
  Cluster orLocal() {
    return given().withDefault("bootstrap.servers", LOCAL);
  }

  static Map<String, String> readProperties(Path file, String option) {
    Properties properties = new Properties();
    try (InputStream in = Files.newInputStream(file)) {
      properties.load(in);
    } catch (IOException | IllegalArgumentException e) {
      throw new InvalidInputException(
          file + ": cannot read it. " + option + " takes a file of key=value lines.", e);
    }
    Map<String, String> settings;
    try {
      settings = ConfigProviders.resolve(Utils.propsToStringMap(properties));
    } catch (InvalidInputException e) {
      throw new InvalidInputException(file + ": " + e.getMessage(), e);
    }
    settings.forEach((key, value) -> checkLogin(file, key, value));
    return settings;
  }

  /** Kafka's own complaint would quote the text, which holds a password. */
  private static void checkLogin(Path file, String key, String value) {
    try {
      if (key.endsWith(SaslConfigs.SASL_JAAS_CONFIG)) {
        JaasContext.loadClientContext(Map.of(SaslConfigs.SASL_JAAS_CONFIG, new Password(value)));
      }
    } catch (RuntimeException e) {
      throw new InvalidInputException(
          "%s: %s is malformed. In --command-config, write it as: MODULE required username=\"...\" password=\"...\";"
              .formatted(file, key));
    }
  }
}
