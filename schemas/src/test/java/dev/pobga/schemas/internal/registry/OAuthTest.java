package dev.pobga.schemas.internal.registry;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpServer;
import dev.pobga.core.InvalidInputException;
import dev.pobga.schemas.internal.wire.AvroSchema;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class OAuthTest {
  private final AtomicLong clock = new AtomicLong();
  private final List<String> forms = new CopyOnWriteArrayList<>();
  private final Map<String, String> settings = new HashMap<>();
  private StubRegistry stub;
  private HttpServer issuer;
  private String issuerUrl;

  /** The issuer gives token1, token2 and so on, each for an hour. */
  @BeforeEach
  void start() throws IOException {
    stub = new StubRegistry(null);
    stub.authorization = "Bearer token1";
    issuer = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    issuer.createContext(
        "/token",
        exchange -> {
          forms.add(new String(exchange.getRequestBody().readAllBytes(), UTF_8));
          String login =
              new String(
                  Base64.getDecoder()
                      .decode(exchange.getRequestHeaders().getFirst("Authorization").substring(6)),
                  UTF_8);
          boolean known = login.equals("me:right-secret");
          StubRegistry.reply(
              exchange,
              known ? 200 : 401,
              known
                  ? Map.of("access_token", "token" + forms.size(), "expires_in", 3600)
                  : Map.of("error", login));
        });
    issuer.start();
    issuerUrl = "http://localhost:" + issuer.getAddress().getPort() + "/token";
    settings.putAll(
        Map.of(
            RegistrySettings.URL,
            stub.url(),
            "bearer.auth.credentials.source",
            "OAUTHBEARER",
            "bearer.auth.issuer.endpoint.url",
            issuerUrl,
            "bearer.auth.client.id",
            "me",
            "schema.registry.bearer.auth.client.secret",
            "right-secret",
            "bearer.auth.scope",
            "read write"));
  }

  @AfterEach
  void stop() {
    issuer.stop(0);
    stub.close();
  }

  private Registry registry() {
    return new HttpRegistry(new RegistrySettings(settings), clock::get);
  }

  private static int ask(Registry registry) {
    return registry.idOf("t-value", AvroSchema.FEEDBACK.schema());
  }

  @Test
  void aTokenIsKeptUntilItNearsItsEndOrIsRefused() {
    Registry registry = registry();
    assertThat(ask(registry)).isEqualTo(1);
    clock.set(2_879_000);
    ask(registry);
    assertThat(forms).containsExactly("grant_type=client_credentials&scope=read%20write");

    clock.set(2_880_000);
    stub.authorization = null;
    ask(registry);
    assertThat(forms).hasSize(2);

    stub.authorization = "Bearer token3";
    assertThat(ask(registry)).isEqualTo(1);
  }

  @Test
  void kafkasLoginCanBeInherited() {
    settings.keySet().removeIf(key -> key.contains("bearer.auth"));
    settings.put("bearer.auth.credentials.source", "SASL_OAUTHBEARER_INHERIT");
    settings.put("sasl.oauthbearer.token.endpoint.url", issuerUrl);
    settings.put(
        "sasl.jaas.config",
        "org.apache.kafka.common.security.oauthbearer.OAuthBearerLoginModule required"
            + " clientId=\"me\" clientSecret=\"right-secret\";");
    assertThat(ask(registry())).isEqualTo(1);
  }

  @Test
  void aWrongSecretIsNeitherPrintedNorTriedAgainAtOnce() {
    settings.put("schema.registry.bearer.auth.client.secret", "wrong-secret");
    Registry registry = registry();
    for (int n = 0; n < 3; n++) {
      assertThatThrownBy(() -> ask(registry))
          .isInstanceOf(RegistryUnavailable.class)
          .hasMessageContainingAll(issuerUrl, "401", "bearer.auth")
          .hasMessageNotContaining("-secret");
    }
    assertThat(forms).hasSize(1);
  }

  @Test
  void aRegistryThatRefusesEveryTokenDoesNotCostOneForEachTry() {
    stub.authorization = "Bearer another";
    Registry registry = registry();
    for (int n = 0; n < 5; n++) {
      assertThatThrownBy(() -> ask(registry)).hasMessageContaining("401 to a new token");
    }
    assertThat(forms).hasSize(2);
  }

  @Test
  void whatIsMissingOrUnknownIsNamed() {
    settings.remove("bearer.auth.client.id");
    assertThatThrownBy(this::registry)
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("bearer.auth.client.id");
    settings.put("bearer.auth.credentials.source", "CUSTOM");
    assertThatThrownBy(this::registry)
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("must be STATIC_TOKEN, OAUTHBEARER");
  }
}
