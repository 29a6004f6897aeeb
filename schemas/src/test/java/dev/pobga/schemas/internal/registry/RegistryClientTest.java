package dev.pobga.schemas.internal.registry;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pobga.core.InvalidInputException;
import dev.pobga.schemas.internal.wire.AvroSchema;
import dev.pobga.schemas.internal.wire.Format;
import dev.pobga.schemas.internal.wire.RecordSerdes;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ProxySelector;
import java.net.URI;
import java.nio.file.Path;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.apache.avro.Schema;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RegistryClientTest {
  private static final Schema FEEDBACK = AvroSchema.FEEDBACK.schema();

  private final AtomicLong clock = new AtomicLong();

  private Registry client(String url, String... settings) {
    Map<String, String> all = new HashMap<>(Map.of(RegistrySettings.URL, url));
    for (int k = 0; k < settings.length; k += 2) {
      all.put(settings[k], settings[k + 1]);
    }
    return new HttpRegistry(new RegistrySettings(all), clock::get);
  }

  @Test
  void basicAndBearerAuthenticationKeepTheirSecrets() throws IOException {
    try (StubRegistry stub = new StubRegistry(null)) {
      stub.authorization =
          "Basic " + Base64.getEncoder().encodeToString("me:s3cret".getBytes(UTF_8));
      assertThat(client(stub.url(), "basic.auth.user.info", "me:s3cret").idOf("t-value", FEEDBACK))
          .isEqualTo(1);
      assertThat(client(stub.url().replace("//", "//me:s3cret@") + "/").idOf("t-value", FEEDBACK))
          .isEqualTo(1);
      stub.authorization = "Bearer t0ken";
      assertThat(
              client(stub.url(), "schema.registry.bearer.auth.token", "t0ken")
                  .schemaOf(new SchemaId(1, null)))
          .isEqualTo(FEEDBACK);
      assertThatThrownBy(
              () -> client(stub.url().replace("//", "//me:s3cret@")).idOf("t-value", FEEDBACK))
          .isInstanceOf(RegistryUnavailable.class)
          .hasMessageContaining("401")
          .hasMessageNotContaining("s3cret");
      assertThatThrownBy(() -> client("me:s3cret@a b"))
          .isInstanceOf(InvalidInputException.class)
          .hasMessageNotContaining("s3cret")
          .hasNoCause();
    }
  }

  @Test
  void tlsNeedsATrustedCertificate(@TempDir Path directory) throws Exception {
    Certificate certificate = Certificate.in(directory);
    try (StubRegistry stub = new StubRegistry(certificate.serverContext())) {
      assertThatThrownBy(() -> client(stub.url()).idOf("t-value", FEEDBACK))
          .isInstanceOf(RegistryUnavailable.class)
          .hasMessageContaining("certif");
      assertThat(
              client(
                      stub.url(),
                      "schema.registry.ssl.truststore.location",
                      certificate.file().toString(),
                      "schema.registry.ssl.truststore.password",
                      Certificate.PASSWORD)
                  .idOf("t-value", FEEDBACK))
          .isEqualTo(1);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {200, 302, 403, 404, 429, 500, 503})
  void onlyTheRegistrysOwnErrorCodeIsARefusal(int status) throws IOException {
    try (StubRegistry stub = new StubRegistry(null);
        StubRegistry spare = new StubRegistry(null)) {
      stub.outage = status;
      assertThatThrownBy(() -> client(stub.url()).schemaOf(new SchemaId(7, null)))
          .isInstanceOf(RegistryUnavailable.class);
      assertThatThrownBy(
              () -> client(stub.url() + "," + spare.url()).schemaOf(new SchemaId(7, null)))
          .isInstanceOf(InvalidInputException.class)
          .hasMessageContaining("no schema id 7");
    }
  }

  @Test
  void withoutAutoRegistrationAMissingSchemaIsNamed() throws IOException {
    try (StubRegistry stub = new StubRegistry(null)) {
      Registry registry = client(stub.url(), "auto.register.schemas", "false");
      assertThatThrownBy(() -> registry.idOf("t-value", FEEDBACK))
          .hasMessageContainingAll("t-value", "Feedback.avsc");
      stub.register("t-value", FEEDBACK.toString());
      assertThat(registry.idOf("t-value", FEEDBACK)).isEqualTo(1);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {400, 404, 405, 501})
  void aGuidIsRefusedByARegistryThatHasNoneButWaitsForOneThatIsAway(int status) throws IOException {
    SchemaId guid = new SchemaId(0, new UUID(0, 1));
    try (StubRegistry stub = new StubRegistry(null)) {
      stub.withoutGuids = status;
      assertThatThrownBy(() -> client(stub.url()).schemaOf(guid))
          .isInstanceOf(InvalidInputException.class)
          .hasMessageContaining("has no GUIDs");
      stub.outage = status;
      assertThatThrownBy(() -> client(stub.url()).schemaOf(guid))
          .isInstanceOf(RegistryUnavailable.class);
    }
  }

  @Test
  void anIdIsReadInTheContextOfItsTopic() throws IOException {
    String record =
        "{'type': 'record', 'name': 'R', 'fields': [{'name': '%s', 'type': %s}]}"
            .replace('\'', '"');
    try (StubRegistry stub = new StubRegistry(null)) {
      stub.register("a-value", record.formatted("total", "\"int\""));
      stub.elsewhere.put(
          "/base/schemas/ids/1?subject=b-value",
          Map.of("schema", record.formatted("total", "\"double\"")));
      RecordSerdes serdes = new RecordSerdes(Format.AVRO, client(stub.url()));
      assertThat(serdes.readWithRetries("a", new byte[] {0, 0, 0, 0, 1, 14}, null).total())
          .isEqualTo(7);
      assertThat(
              serdes
                  .readWithRetries("b", new byte[] {0, 0, 0, 0, 1, 0, 0, 0, 0, 0, 0, 0, 64}, null)
                  .total())
          .isEqualTo(2);

      stub.elsewhere.put(
          "/base/schemas/ids/2?subject=b-value",
          Map.of(
              "subject",
              ":.east:b-value",
              "schema",
              record.formatted("kind", "\"Kind\""),
              "references",
              List.of(Map.of("name", "Kind", "subject", "kind", "version", 1))));
      stub.elsewhere.put(
          "/base/subjects/%3A.east%3Akind/versions/1",
          Map.of("schema", Schema.createEnum("Kind", null, null, List.of("SALE")).toString()));
      assertThat(
              client(stub.url())
                  .schemaOf(new SchemaId(2, null, "b"))
                  .getField("kind")
                  .schema()
                  .getEnumSymbols())
          .containsExactly("SALE");
    }
  }

  /** How many seconds pass before the registry is asked again, if the client tries every second. */
  private int pause(StubRegistry stub, Registry registry) {
    int asked = stub.requests.get();
    int seconds = 0;
    for (; stub.requests.get() == asked; seconds++) {
      clock.addAndGet(1000);
      assertThatThrownBy(() -> registry.schemaOf(new SchemaId(1, null)))
          .isInstanceOf(RegistryUnavailable.class)
          .hasMessageContaining("429");
    }
    return seconds;
  }

  @Test
  void aBusyRegistryIsLeftAloneForAsLongAsItAsks() throws IOException {
    try (StubRegistry stub = new StubRegistry(null)) {
      stub.register("t-value", FEEDBACK.toString());
      stub.outage = 429;
      Registry registry = client(stub.url());
      pause(stub, registry);
      assertThat(IntStream.range(0, 7).map(n -> pause(stub, registry)).toArray())
          .containsExactly(1, 2, 4, 8, 16, 30, 30);
      Map.of(
              "7",
              7,
              "86400",
              300,
              "Fri, 31 Dec 2100 23:59:59 GMT",
              300,
              "Sat, 01 Jan 2000 00:00:00 GMT",
              1,
              "soon",
              30)
          .forEach(
              (header, seconds) -> {
                stub.retryAfter = header;
                pause(stub, registry);
                assertThat(pause(stub, registry)).as(header).isEqualTo(seconds);
              });
      stub.outage = 0;
      clock.addAndGet(300_000);
      assertThat(registry.schemaOf(new SchemaId(1, null))).isEqualTo(FEEDBACK);
    }
  }

  /** The stub serves as the proxy too, so that the name is never looked up. */
  @Test
  void aHostsNameMayHaveAnUnderscore() throws IOException {
    ProxySelector usual = ProxySelector.getDefault();
    try (StubRegistry stub = new StubRegistry(null)) {
      ProxySelector.setDefault(
          ProxySelector.of(
              new InetSocketAddress(
                  InetAddress.getLoopbackAddress(), URI.create(stub.url()).getPort())));
      stub.authorization =
          "Basic " + Base64.getEncoder().encodeToString("me:s3c@ret".getBytes(UTF_8));
      Registry registry = client("http://me:s3c%40ret@schema_registry.invalid:8081/base");
      assertThat(registry.idOf("t-value", FEEDBACK)).isEqualTo(1);
      stub.outage = 500;
      assertThatThrownBy(() -> registry.idOf("t-value", FEEDBACK))
          .hasMessage(
              "the schema registry at http://schema_registry.invalid:8081/base answers 500");
      assertThatThrownBy(() -> client("https://schema_registry.invalid"))
          .isInstanceOf(InvalidInputException.class)
          .hasMessageContaining("underscore");
    } finally {
      ProxySelector.setDefault(usual);
    }
  }
}
