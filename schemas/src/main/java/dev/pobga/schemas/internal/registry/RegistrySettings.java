package dev.pobga.schemas.internal.registry;

import dev.pobga.core.InvalidInputException;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.net.ssl.SSLSocketFactory;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.common.security.ssl.DefaultSslEngineFactory;
import org.jspecify.annotations.Nullable;

/** The registry's part of {@code --command-config}, under the names of Confluent's own client. */
public final class RegistrySettings {
  private static final String PREFIX = "schema.registry.";
  public static final String URL = PREFIX + "url";

  /** Any user and password, the host, and any port. */
  private static final Pattern SERVER =
      Pattern.compile("(?:[^@]*@)?([\\w.-]+|\\[[^]]+])(?::(\\d{1,5})?)?");

  private final Map<String, String> settings;

  RegistrySettings(Map<String, String> settings) {
    this.settings = settings;
  }

  /** Whether a setting is the registry's, and so none of Kafka's business. */
  public static boolean owns(String key) {
    return Stream.of(PREFIX, "basic.auth.", "bearer.auth.", "auto.register.")
        .anyMatch(key::startsWith);
  }

  @Nullable String get(String key) {
    String value = settings.getOrDefault(PREFIX + key, settings.get(key));
    return value == null || value.isBlank() ? null : value.strip();
  }

  List<URI> urls() {
    return Arrays.stream(settings.getOrDefault(URL, "").split(","))
        .filter(url -> !url.isBlank())
        .map(
            url ->
                parse(
                    url.strip().replaceFirst("/+$", ""),
                    "--schema-registry is not a URL. Give one such as"
                        + " https://registry.example.com:8081, and any password in"
                        + " basic.auth.user.info."))
        .toList();
  }

  /** A URL with no query. {@link URI} sees no host in a name with an underscore. */
  static URI parse(String url, String complaint) {
    try {
      URI uri = new URI(url);
      Matcher server = SERVER.matcher(Objects.requireNonNullElse(uri.getRawAuthority(), ""));
      if (server.matches()
          && (server.group(2) == null || Integer.parseInt(server.group(2)) <= 65_535)
          && String.valueOf(uri.getScheme()).matches("https?")
          && uri.getQuery() == null
          && uri.getFragment() == null) {
        if (uri.getScheme().equals("https") && server.group(1).contains("_")) {
          throw new InvalidInputException(
              "Java cannot check a certificate for %s, since that name has an underscore. Give the host another name."
                  .formatted(server.group(1)));
        }
        return uri;
      }
    } catch (URISyntaxException e) {
      // Its message would repeat the URL, which may hold a password.
    }
    throw new InvalidInputException(complaint);
  }

  boolean registers() {
    String given = get("auto.register.schemas");
    if (given != null && !given.matches("(?i)true|false")) {
      throw new InvalidInputException("auto.register.schemas must be true or false.");
    }
    return !"false".equalsIgnoreCase(given);
  }

  /** From the {@code schema.registry.ssl} settings, which Kafka's own code reads; null if none. */
  @Nullable SSLSocketFactory tls() {
    Map<String, String> ssl = new HashMap<>();
    settings.forEach(
        (key, value) -> {
          if (key.startsWith(PREFIX + "ssl.")) {
            ssl.put(key.substring(PREFIX.length()), value);
          }
        });
    if (ssl.isEmpty()) {
      return null;
    }
    try (DefaultSslEngineFactory factory = new DefaultSslEngineFactory()) {
      factory.configure(new ConfigDef().withClientSslSupport().parse(ssl));
      return factory.sslContext().getSocketFactory();
    } catch (KafkaException e) {
      throw new InvalidInputException(
          "the schema.registry.ssl settings cannot be used: " + e.getMessage(), e);
    }
  }
}
