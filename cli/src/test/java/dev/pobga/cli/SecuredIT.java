package dev.pobga.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.pobga.cli.internal.EmbeddedBroker;
import dev.pobga.client.Feedback;
import dev.pobga.client.PobgaClient;
import dev.pobga.schemas.internal.Topics;
import dev.pobga.schemas.internal.kafka.Cluster;
import dev.pobga.schemas.internal.registry.Certificate;
import dev.pobga.schemas.internal.registry.StubRegistry;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.acl.AccessControlEntry;
import org.apache.kafka.common.acl.AclBinding;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.acl.AclPermissionType;
import org.apache.kafka.common.resource.PatternType;
import org.apache.kafka.common.resource.ResourcePattern;
import org.apache.kafka.common.resource.ResourceType;
import org.apache.kafka.common.utils.Utils;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A broker that demands TLS and SASL, and allows only what docs/guides/operations.md asks for. */
class SecuredIT {
  private static final String SECRET = "sasl-secret";
  private static final String LOGIN =
      "org.apache.kafka.common.security.plain.PlainLoginModule required ";

  @TempDir static Path directory;
  private static Certificate certificate;
  private static EmbeddedBroker broker;
  private static String servers;

  @BeforeAll
  static void start() throws Exception {
    certificate = Certificate.in(directory);
    servers = "127.0.0.1:" + Child.freePort();
    broker =
        new EmbeddedBroker(
            directory.resolve("broker"),
            0,
            config -> {
              config.put("listeners", config.get("listeners") + ",SASL_SSL://" + servers);
              config.put(
                  "listener.security.protocol.map",
                  "PLAINTEXT:PLAINTEXT,CONTROLLER:PLAINTEXT,SASL_SSL:SASL_SSL");
              config.put("sasl.enabled.mechanisms", "PLAIN");
              config.put(
                  "listener.name.sasl_ssl.plain.sasl.jaas.config",
                  LOGIN + "user_service=\"" + SECRET + "\";");
              config.put("ssl.keystore.location", certificate.file().toString());
              config.put("ssl.keystore.password", Certificate.PASSWORD);
              config.put(
                  "authorizer.class.name",
                  "org.apache.kafka.metadata.authorizer.StandardAuthorizer");
              config.put("super.users", "User:ANONYMOUS");
            });
    List<AclBinding> acls = new ArrayList<>();
    Map.of(
            ResourceType.TOPIC,
                List.of(
                    AclOperation.READ,
                    AclOperation.WRITE,
                    AclOperation.CREATE,
                    AclOperation.DESCRIBE_CONFIGS),
            ResourceType.GROUP, List.of(AclOperation.READ),
            ResourceType.TRANSACTIONAL_ID, List.of(AclOperation.WRITE))
        .forEach(
            (type, operations) ->
                operations.forEach(
                    operation ->
                        acls.add(
                            new AclBinding(
                                new ResourcePattern(type, "pobga", PatternType.PREFIXED),
                                new AccessControlEntry(
                                    "User:service", "*", operation, AclPermissionType.ALLOW)))));
    try (Admin admin = Cluster.at(broker.servers(), "pobga").admin()) {
      admin.createAcls(acls).all().get();
    }
  }

  @AfterAll
  static void stop() {
    broker.close();
  }

  private static Path config(String login) throws IOException {
    return Files.write(
        Files.createTempFile(directory, "client", ".properties"),
        List.of(
            "bootstrap.servers=" + servers,
            "security.protocol=SASL_SSL",
            "sasl.mechanism=PLAIN",
            "sasl.jaas.config=" + LOGIN + login,
            "ssl.truststore.location=" + certificate.file(),
            "ssl.truststore.password=" + Certificate.PASSWORD));
  }

  private static Path configWith(String password) throws IOException {
    return config("username=\"service\" password=\"" + password + "\";");
  }

  @Test
  void theServiceAndTheCommandsWorkAndPrintNoSecret() throws Exception {
    Path config = configWith(SECRET);
    try (StubRegistry registry = new StubRegistry(null)) {
      Files.writeString(
          config, "basic.auth.user.info=user:registry-secret\n", StandardOpenOption.APPEND);
      try (Child serve =
          new Child(
              directory,
              "serve",
              "--verbose",
              "--command-config",
              config,
              "--schema-registry",
              registry.url(),
              "--token",
              "http-secret",
              "--port",
              0,
              "--data-dir",
              directory.resolve("state"))) {
        Api api = new Api(serve.awaitApi(), "Authorization", "Bearer http-secret");
        Run.ok(
            "send",
            Run.example("steady.yaml"),
            Run.example("steady.csv"),
            "--command-config",
            config);
        long block =
            Run.ok("show", "stock", "--json", "--command-config", config).json().whole("block");
        assertThat(block).isGreaterThan(100);
        api.call("POST", "v1/learners/stock/observations", "{'values': {'mall': 1}}").expect(202);
        api.awaitBlock("stock", block + 1);
        assertThat(api.get("v1/learners").json().has("lag")).isTrue();

        String pages =
            Stream.of("", "metrics", "v1/learners", "v1/learners/stock")
                .map(path -> api.get(path).body())
                .collect(Collectors.joining());
        Run stopped = serve.stop();
        assertThat(stopped.exit()).isZero();
        assertThat(stopped.err() + pages)
            .contains("sasl.jaas.config = [hidden]")
            .doesNotContain("-secret");
      }
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"ALL", "CREATE", "READ"})
  void aServiceThatMayNotUseTheOutlooksTopicRunsWithoutIt(AclOperation denied) throws Exception {
    Topics topics = new Topics("pobga-" + denied);
    AclBinding denial =
        new AclBinding(
            new ResourcePattern(ResourceType.TOPIC, topics.outlooks(), PatternType.LITERAL),
            new AccessControlEntry("User:service", "*", denied, AclPermissionType.DENY));
    try (Admin admin = Cluster.at(broker.servers(), "pobga").admin()) {
      admin.createAcls(List.of(denial)).all().get();
      await().until(() -> !admin.describeAcls(denial.toFilter()).values().get().isEmpty());
    }
    Map<String, String> settings =
        Utils.propsToStringMap(Utils.loadProps(configWith(SECRET).toString()));
    Cluster cluster = new Cluster(settings, topics);
    try (Served served = Served.on(cluster, null);
        PobgaClient client = PobgaClient.connect(settings, topics.prefix())) {
      client.apply("{learner: x, items: [a, b], set: {total: 1}}");
      client.sendGradient("x", Feedback.of(1, 0));
      served.api().awaitBlock("x", 2);
      assertThat(served.api().call("POST", "v1/learners/x/outlooks", "{'total': 2}").error(409))
          .contains(topics.outlooks());
    }
  }

  @Test
  void aFailedLoginIsTheUsersMistakeAndIsNotEchoed() throws IOException {
    for (Path config :
        List.of(
            configWith("wrong-secret"), config("username=service password= \"\" open-secret;"))) {
      Run run = Run.of("show", "--verbose", "--command-config", config);
      assertThat(run.exit()).as(run.err()).isEqualTo(2);
      assertThat(run.err()).contains("--command-config").doesNotContain("-secret");
    }
  }

  @Test
  void aPrefixThatIsNotAllowedIsRefused() throws IOException {
    Run run =
        Run.of(
            "apply",
            Run.example("steady.yaml"),
            "--prefix",
            "other",
            "--command-config",
            configWith(SECRET));
    assertThat(run.exit()).isEqualTo(2);
    assertThat(run.err()).containsIgnoringCase("authoriz");
  }
}
