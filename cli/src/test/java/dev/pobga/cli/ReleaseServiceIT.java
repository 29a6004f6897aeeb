package dev.pobga.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.apache.kafka.common.utils.Utils;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Today's service, on a release's data directory, goes on exactly as that release did. */
class ReleaseServiceIT {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final List<String> WITH_JOURNAL =
      List.of("demand", "gradients", "rewards", "timer", "calendar", "network", "waiting");

  @TempDir Path directory;

  @ParameterizedTest
  @MethodSource("dev.pobga.cli.Releases#all")
  void goesOnFromTheLocalState(Path release) throws Exception {
    Releases.unzip(release.resolve("data.zip"), directory);
    List<String> stores = storeIdentities();
    try (PinnedService service = new PinnedService(directory)) {
      assertGoesOn(service, release);
      assertThat(storeIdentities())
          .as("the stores were opened, not wiped and restored")
          .isNotEmpty()
          .isEqualTo(stores);

      URI rejected = URI.create(service.api() + "v1/rejected");
      await()
          .atMost(PinnedService.TIMEOUT)
          .untilAsserted(() -> assertThat(read(rejected).path("rejected")).hasSize(2));
      for (String learner : WITH_JOURNAL) {
        // The file only names the learner. The journal holds its specs.
        Path spec = Files.writeString(directory.resolve("spec.json"), specOf(service, learner));
        Run.ok("replay", spec, "journal:", "--verify", "--bootstrap-server", service.broker());
      }
    }
  }

  @ParameterizedTest
  @MethodSource("dev.pobga.cli.Releases#all")
  void goesOnFromTheChangelogsAndTheReleasedClientReadsItsDecisions(Path release) throws Exception {
    Releases.unzip(release.resolve("data.zip"), directory);
    Utils.delete(directory.resolve("data/state").toFile());
    assertThat(storeIdentities()).isEmpty();
    try (PinnedService service = new PinnedService(directory)) {
      JsonNode recorded = assertGoesOn(service, release);

      List<String> learners =
          List.of("demand", "gradients", "rewards", "totals", "sales", "polytope", "network@x");
      List<String> read = new ArrayList<>();
      for (String line : new ReleasedClient(release).decisions(service.broker(), learners)) {
        String learner = JSON.readTree(line).get("learner").asText();
        JsonNode decisions = recorded.get("Decision of " + learner);
        JsonNode last = decisions.get(decisions.size() - 1);
        JsonNode decision = JSON.readTree(line);
        last.fieldNames()
            .forEachRemaining(
                field -> assertThat(decision.get(field)).as(line).isEqualTo(last.get(field)));
        read.add(learner);
      }
      assertThat(read).containsExactlyInAnyOrderElementsOf(learners);
    }
  }

  /** The script itself checks the counts of used, repeated, rejected and held events. */
  private static JsonNode assertGoesOn(PinnedService service, Path release) throws Exception {
    PinnedScript.play(Releases.INPUTS.resolve("service/after.txt"), service.broker());
    JsonNode recorded = JSON.readTree(release.resolve("topics.json").toFile());
    JsonNode today = PinnedTopics.contents(service.broker(), release);
    Releases.assertKeeps(recorded, today, "topics");
    assertThat(today).hasSameSizeAs(recorded);
    return recorded;
  }

  private static String specOf(PinnedService service, String learner) throws Exception {
    return read(URI.create(service.api() + "v1/learners/" + learner)).get("spec").toString();
  }

  private static JsonNode read(URI address) throws IOException {
    try (var in = address.toURL().openStream()) {
      return JSON.readTree(in);
    }
  }

  /** RocksDB gives each database a random identity when it creates it. */
  private List<String> storeIdentities() throws IOException {
    List<String> identities = new ArrayList<>();
    for (String task : List.of("0_0", "0_1")) {
      Path file = directory.resolve("data/state/pobga/" + task + "/rocksdb/state/IDENTITY");
      if (Files.exists(file)) {
        identities.add(Files.readString(file));
      }
    }
    return identities;
  }
}
