package dev.pobga.schemas.internal.registry;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pobga.core.InvalidInputException;
import dev.pobga.schemas.internal.wire.AvroSchema;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Base64;
import java.util.HashMap;
import java.util.Map;
import java.util.UUID;
import org.apache.avro.Schema;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RegistryClientTest {
  private static final Schema FEEDBACK = AvroSchema.FEEDBACK.schema();

  private static Registry client(String url, String... settings) {
    Map<String, String> all = new HashMap<>(Map.of(RegistrySettings.URL, url));
    for (int k = 0; k < settings.length; k += 2) {
      all.put(settings[k], settings[k + 1]);
    }
    return Registry.of(all);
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
}
