package dev.pobga.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Settings as they come from secret stores and from container platforms. */
class SettingsTest {
  static final String PROVIDER =
      """
      config.providers=file
      config.providers.file.class=org.apache.kafka.common.config.provider.FileConfigProvider
      """;
  private static final String LOGIN =
      "org.apache.kafka.common.security.plain.PlainLoginModule required username=\"me\""
          + " password=\"%s\";";

  @TempDir Path directory;

  private Path config(String text) throws IOException {
    Path secrets =
        Files.writeString(
            directory.resolve("secrets"),
            "login=%s\nword=a-secret\nbad=open-secret \"\n".formatted(LOGIN.formatted("b-secret")));
    return Files.writeString(
        directory.resolve("config"), text.replace("SECRETS", secrets.toString()));
  }

  @Test
  void providersFillInKafkasSettingsAndTheRegistrys() throws IOException {
    Path config =
        config(
            PROVIDER
                + """
                sasl.jaas.config=${file:SECRETS:login}
                basic.auth.user.info=me:${file:SECRETS:word}
                ssl.key.password=${not:one}
                """);
    assertThat(KafkaOptions.readProperties(config, "--command-config"))
        .isEqualTo(
            Map.of(
                "sasl.jaas.config",
                LOGIN.formatted("b-secret"),
                "basic.auth.user.info",
                "me:a-secret",
                "ssl.key.password",
                "${not:one}"));
  }

  @Test
  void aReferenceThatFailsIsNamedAndNoSecretIsPrinted() throws IOException {
    Map<String, String> complaints =
        Map.of(
            PROVIDER + "sasl.jaas.config=${file:SECRETS:bad}",
            "sasl.jaas.config is malformed",
            PROVIDER + "basic.auth.user.info=c-secret:${file:SECRETS:absent}",
            "basic.auth.user.info refers to",
            PROVIDER + "ssl.key.password=${file:SECRETS.absent:word}",
            "secrets.absent",
            "ssl.key.password=${file:SECRETS:word}",
            "Add config.providers=file",
            PROVIDER.replace("FileConfig", "No") + "a=${file:SECRETS:word}",
            "NoProvider");
    for (var each : complaints.entrySet()) {
      Path config = config(each.getKey());
      Run run =
          Run.of("show", "--bootstrap-servers", "no-port", "--verbose", "--command-config", config);
      assertThat(run.exit()).as(run.err()).isEqualTo(2);
      assertThat(run.err()).contains("error: " + config, each.getValue()).doesNotContain("-secret");
    }
  }

  @Test
  void aServicesAddressIsNoPort() {
    assertThat(PortVariable.read("POBGA_PORT", Map.of("POBGA_PORT", "tcp://127.0.0.1:80")))
        .isNull();
    assertThat(PortVariable.read("POBGA_PORT", Map.of("POBGA_PORT", "81"))).isEqualTo(81);
    assertThatThrownBy(() -> PortVariable.read("POBGA_PORT", Map.of("POBGA_PORT", "http")))
        .hasMessageContaining("POBGA_PORT is 'http'");
  }
}
