package dev.pobga.schemas.internal.registry;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pobga.core.InvalidInputException;
import java.net.URI;
import java.util.Base64;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.LongSupplier;
import org.apache.kafka.common.config.SaslConfigs;
import org.apache.kafka.common.config.types.Password;
import org.apache.kafka.common.security.JaasContext;
import org.jspecify.annotations.Nullable;

/** The headers that say who asks a registry, from the settings that Confluent's clients use. */
final class Credentials {
  private static final String SOURCE = "bearer.auth.credentials.source";
  private static final String ISSUER = "bearer.auth.issuer.endpoint.url";
  private static final String BUFFER = "bearer.auth.cache.expiry.buffer.seconds";

  private final RegistrySettings settings;
  private final Map<String, String> fixed = new HashMap<>();

  /** What is taken from Kafka's own login where a {@code bearer.auth} setting is missing. */
  private final Map<String, String> inherited = new HashMap<>();

  private final @Nullable OAuthTokens tokens;

  Credentials(RegistrySettings settings, LongSupplier clock) {
    this.settings = settings;
    String source = settings.get(SOURCE);
    if (source == null) {
      source =
          get(ISSUER) == null || get("bearer.auth.token") != null ? "STATIC_TOKEN" : "OAUTHBEARER";
    }
    tokens =
        switch (source.toUpperCase(Locale.ROOT)) {
          case "STATIC_TOKEN" -> null;
          case "OAUTHBEARER" -> tokens(clock);
          case "SASL_OAUTHBEARER_INHERIT" -> {
            inherit();
            yield tokens(clock);
          }
          default ->
              throw new InvalidInputException(
                  SOURCE + " must be STATIC_TOKEN, OAUTHBEARER or SASL_OAUTHBEARER_INHERIT.");
        };
    String token = get("bearer.auth.token");
    String user = get("basic.auth.user.info");
    fixed.compute(
        "Authorization",
        (name, none) -> token != null ? "Bearer " + token : user == null ? null : basic(user));
    fixed.compute("target-sr-cluster", (name, none) -> get("bearer.auth.logical.cluster"));
    fixed.compute(
        "Confluent-Identity-Pool-Id", (name, none) -> get("bearer.auth.identity.pool.id"));
    if (!fixed.values().stream().allMatch(value -> value.matches("[ -~]*"))) {
      throw new InvalidInputException(
          "a bearer.auth setting has a line break or a character that is not ASCII. Copy it"
              + " again.");
    }
  }

  private @Nullable String get(String key) {
    String own = settings.get(key);
    return own == null ? inherited.get(key) : own;
  }

  private String required(String key) {
    String value = get(key);
    if (value == null) {
      throw new InvalidInputException(
          "OAuth for the schema registry needs " + key + ". Add it to --command-config.");
    }
    return value;
  }

  private void inherit() {
    Map<String, ?> login = loginOptions();
    Map.of(
            "bearer.auth.client.id",
            "clientId",
            "bearer.auth.client.secret",
            "clientSecret",
            "bearer.auth.scope",
            "scope",
            "bearer.auth.identity.pool.id",
            "extension_identityPoolId")
        .forEach(
            (key, option) ->
                inherited.compute(key, (same, none) -> Objects.toString(login.get(option), null)));
    Map.of(
            ISSUER,
            "token.endpoint.url",
            "bearer.auth.client.id",
            "client.credentials.client.id",
            "bearer.auth.client.secret",
            "client.credentials.client.secret",
            "bearer.auth.scope",
            "scope")
        .forEach(
            (key, kafkas) ->
                inherited.computeIfAbsent(key, same -> settings.get("sasl.oauthbearer." + kafkas)));
  }

  private Map<String, ?> loginOptions() {
    String login = settings.get(SaslConfigs.SASL_JAAS_CONFIG);
    try {
      return login == null
          ? Map.of()
          : JaasContext.loadClientContext(Map.of(SaslConfigs.SASL_JAAS_CONFIG, new Password(login)))
              .configurationEntries()
              .get(0)
              .getOptions();
    } catch (RuntimeException e) {
      // Kafka's own complaint would quote the text, which holds a secret.
      throw new InvalidInputException(
          "sasl.jaas.config is malformed, so the schema registry's login cannot be taken from it.");
    }
  }

  private OAuthTokens tokens(LongSupplier clock) {
    URI issuer =
        RegistrySettings.parse(
            required(ISSUER),
            ISSUER + " is not a URL. Give one such as https://login.example.com/token.");
    String buffer = Objects.requireNonNullElse(get(BUFFER), "300");
    if (!buffer.matches("\\d{1,9}")) {
      throw new InvalidInputException(BUFFER + " must be a whole number of seconds.");
    }
    return new OAuthTokens(
        new Endpoint(issuer, settings.tls(), clock),
        basic(required("bearer.auth.client.id") + ":" + required("bearer.auth.client.secret")),
        get("bearer.auth.scope"),
        1000 * Long.parseLong(buffer),
        clock);
  }

  private static String basic(String userAndPassword) {
    return "Basic " + Base64.getEncoder().encodeToString(userAndPassword.getBytes(UTF_8));
  }

  /** The headers for one of the registry's URLs. This may wait for a token. */
  Map<String, String> headers(URI url) {
    Map<String, String> headers = new HashMap<>(fixed);
    int userEnd = url.getAuthority().lastIndexOf('@');
    if (tokens != null) {
      headers.put("Authorization", "Bearer " + tokens.get());
    } else if (userEnd >= 0) {
      headers.putIfAbsent("Authorization", basic(url.getAuthority().substring(0, userEnd)));
    }
    return headers;
  }

  /** Notes that the registry refused them. Returns whether the next headers may differ. */
  boolean renew() {
    if (tokens != null) {
      tokens.forget();
    }
    return tokens != null;
  }
}
