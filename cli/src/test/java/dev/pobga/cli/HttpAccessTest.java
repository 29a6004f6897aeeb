package dev.pobga.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.pobga.schemas.internal.registry.Certificate;
import dev.pobga.streams.internal.http.Access;
import dev.pobga.streams.internal.http.ApiServer;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyPairGenerator;
import java.security.KeyStore;
import java.util.Arrays;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine;

/** Tokens and TLS, on a server with no service. A request that is let through gets 503. */
class HttpAccessTest {
  private static final String SECRET = "a-secret-of-some-length";

  @TempDir Path directory;
  private final List<String> log = new CopyOnWriteArrayList<>();

  private ApiServer listen(String token, Object... options) {
    return CommandLine.populateCommand(
            new HttpOptions(), Stream.of(options).map(String::valueOf).toArray(String[]::new))
        .listen(Access.LOOPBACK, 0, token, log::add);
  }

  private Path file(String name, String text) throws IOException {
    return Files.writeString(directory.resolve(name), text);
  }

  private static int status(ApiServer web, String token, String request) {
    String[] words = request.split(" ", -1);
    return new Api(web.address(), "Authorization", "Bearer " + token)
        .call(words[0], "v1/learners/" + words[1], "")
        .status();
  }

  @Test
  void aTokenAllowsItsScopeUnderItsPrefix() throws IOException {
    // The last line has the digest of "abc".
    Path tokens =
        file(
            "tokens",
            """
            \ufeff# name scope learners token\r
            viewer read shop 1*   viewer-0123456789

            till   send shop 1*   till-0123456789ab
            owner  manage shop 1* owner-0123456789a
            all    read *         sha256:ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad
            """);
    List<String> holders = List.of("viewer-0123456789", "till-0123456789ab", "owner-0123456789a");
    Map<String, Integer> least =
        new HashMap<>(
            Map.of(
                "GET %s",
                0,
                "GET %s/decision",
                0,
                "GET %s/history",
                0,
                "POST %s/plan",
                0,
                "POST %s/rewards",
                1,
                "POST %s/outlooks",
                1,
                "PUT %s",
                2,
                "DELETE %s",
                2));
    for (String control :
        List.of(
            "POST %s/pause",
            "POST %s/resume", "POST %s/rollback", "GET %s/export", "POST %s/import")) {
      least.put(control, 2);
    }
    try (ApiServer web = listen("old", "--tokens", tokens)) {
      least.forEach(
          (request, scope) -> {
            for (int n = 0; n < holders.size(); n++) {
              assertThat(status(web, holders.get(n), request.formatted("shop%2012")))
                  .as(request)
                  .isEqualTo(n < scope ? 403 : 503);
              assertThat(status(web, holders.get(n), request.formatted("shop%202")))
                  .as(request)
                  .isEqualTo(403);
              assertThat(status(web, holders.get(n), request.formatted("-") + "?name=shop+2"))
                  .as(request)
                  .isEqualTo(403);
            }
            assertThat(status(web, "old", request.formatted("any"))).isEqualTo(503);
            assertThat(status(web, "unknown", request.formatted("any"))).isEqualTo(401);
          });
      assertThat(status(web, "abc", "GET any")).isEqualTo(503);
    }
  }

  @Test
  void aChangedFileTakesOverAndABrokenOneIsReported() throws IOException {
    Path tokens = file("tokens", "ci manage * " + SECRET);
    try (ApiServer web = listen(null, "--tokens", tokens)) {
      file("tokens", "ci manage " + SECRET);
      await().until(() -> log.size() == 2);
      assertThat(log.get(1)).contains("warning", "line 1", "stays in force").doesNotContain(SECRET);
      assertThat(status(web, SECRET, "GET x")).isEqualTo(503);

      file("tokens", "ci manage * new-" + SECRET);
      await().until(() -> log.size() == 3);
      assertThat(status(web, SECRET, "GET x")).isEqualTo(401);
      assertThat(status(web, "new-" + SECRET, "GET x")).isEqualTo(503);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          TOKEN                  | write NAME SCOPE
          b read shop TOKEN2     | write NAME SCOPE
          b TOKEN * TOKEN2       | read, send or manage
          b read * short         | at least 16
          b read a* b* TOKEN2    | one prefix
          b read * sha256:TOKEN  | 64 hexadecimal
          b send * TOKEN         | the same token
          """)
  void aWrongLineIsNamedAndNeverQuoted(String line, String cure) throws IOException {
    Path tokens = file("tokens", ("a read * TOKEN\n" + line).replace("TOKEN", SECRET));
    assertThatThrownBy(() -> listen(null, "--tokens", tokens))
        .hasMessageContainingAll(tokens + ", line 2", cure)
        .hasMessageNotContaining(SECRET);
  }

  @Test
  void tlsComesFromAStoreOrFromPemFilesWhichMayBeRenewed() throws Exception {
    Path store = Certificate.in(directory).file();
    KeyStore keys = KeyStore.getInstance(store.toFile(), Certificate.PASSWORD.toCharArray());
    Path password = file("password", Certificate.PASSWORD + "\n");
    try (ApiServer web = listen(null, "--tls-keystore", store, "--tls-password-file", password)) {
      assertThat(overTls(web, keys)).isEqualTo(503);
    }
    assertThatThrownBy(() -> listen(null, "--tls-keystore", store))
        .hasMessageContaining("--tls-password-file");

    Path certificate = directory.resolve("cert.pem");
    Path key = directory.resolve("key.pem");
    writePem(keys);
    try (ApiServer web = listen(null, "--tls-cert", certificate, "--tls-key", key)) {
      assertThat(overTls(web, keys)).isEqualTo(503);

      file(
          "key.pem",
          pem(
              "PRIVATE KEY",
              KeyPairGenerator.getInstance("EC").generateKeyPair().getPrivate().getEncoded()));
      await().until(() -> log.stream().anyMatch(line -> line.contains("belong together")));
      assertThat(overTls(web, keys)).isEqualTo(503);

      Path other = Certificate.in(Files.createDirectory(directory.resolve("renewed"))).file();
      KeyStore renewed = KeyStore.getInstance(other.toFile(), Certificate.PASSWORD.toCharArray());
      writePem(renewed);
      await().ignoreExceptions().until(() -> overTls(web, renewed) == 503);
    }
    // A PKCS1 key is a PKCS8 one without its first 26 bytes, which name the algorithm.
    KeyPairGenerator rsa = KeyPairGenerator.getInstance("RSA");
    rsa.initialize(1024);
    byte[] pkcs8 = rsa.generateKeyPair().getPrivate().getEncoded();
    file("key.pem", pem("RSA PRIVATE KEY", Arrays.copyOfRange(pkcs8, 26, pkcs8.length)));
    assertThatThrownBy(() -> listen(null, "--tls-cert", certificate, "--tls-key", key))
        .hasMessageContainingAll("PKCS8", "openssl pkey -in " + key);
    assertThatThrownBy(() -> listen(null, "--tls-cert", certificate))
        .hasMessageContaining("--tls-key");
    assertThatThrownBy(() -> listen(null, "--tls-key", key)).hasMessageContaining("--tls-cert");
  }

  private void writePem(KeyStore keys) throws Exception {
    String alias = keys.aliases().nextElement();
    file("cert.pem", pem("CERTIFICATE", keys.getCertificate(alias).getEncoded()));
    file(
        "key.pem",
        pem("PRIVATE KEY", keys.getKey(alias, Certificate.PASSWORD.toCharArray()).getEncoded()));
  }

  private static String pem(String kind, byte[] bytes) {
    return "-----BEGIN %s-----\n%s\n-----END %s-----\n"
        .formatted(kind, Base64.getMimeEncoder().encodeToString(bytes), kind);
  }

  /**
   * The status of a request from the server's own page, by a client that trusts only this store.
   */
  private static int overTls(ApiServer web, KeyStore trusted) throws Exception {
    TrustManagerFactory trust =
        TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
    trust.init(trusted);
    SSLContext context = SSLContext.getInstance("TLS");
    context.init(null, trust.getTrustManagers(), null);
    HttpRequest request =
        HttpRequest.newBuilder(URI.create(web.address() + "v1/learners"))
            .header("Origin", "https://127.0.0.1:" + web.port())
            .build();
    return HttpClient.newBuilder()
        .sslContext(context)
        .build()
        .send(request, HttpResponse.BodyHandlers.discarding())
        .statusCode();
  }
}
