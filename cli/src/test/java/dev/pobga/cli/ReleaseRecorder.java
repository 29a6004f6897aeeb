package dev.pobga.cli;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.common.config.ConfigResource;

/** Records the fixtures of a release. {@code .ci/pin-release} runs it on that release's jars. */
final class ReleaseRecorder {
  private ReleaseRecorder() {}

  /** Takes the step, the folder of inputs, the folder to fill, and a folder to work in. */
  public static void main(String[] args) throws Exception {
    Path inputs = Path.of(args[1]);
    Path release = Path.of(args[2]);
    Path scratch = Path.of(args[3]);
    switch (args[0]) {
      case "replay" -> recordReplays(inputs.resolve("replay"), release.resolve("replay"), scratch);
      case "before" -> fillDataDirectory(inputs.resolve("service/before.txt"), release, scratch);
      case "after" -> recordContinuation(inputs.resolve("service/after.txt"), release, scratch);
      default -> throw new IllegalArgumentException("There is no step " + args[0]);
    }
  }

  private static void recordReplays(Path specs, Path into, Path scratch) throws IOException {
    Files.createDirectories(into);
    try (Stream<Path> files = Files.list(specs)) {
      for (Path spec : files.sorted().toList()) {
        String name = spec.getFileName().toString().replace(".yaml", "");
        PinnedReplay replay = PinnedReplay.of(spec, scratch);
        Files.writeString(into.resolve(name + ".out"), replay.output());
        Files.writeString(into.resolve(name + ".plans.csv"), replay.plans());
      }
    }
  }

  private static void fillDataDirectory(Path script, Path release, Path scratch) throws Exception {
    try (PinnedService service = new PinnedService(scratch)) {
      PinnedScript.play(script, service.broker());
      keepRecordsForever(service.broker());
      Path avro = Files.createDirectories(release.resolve("avro"));
      for (String type : PinnedTopics.TOPICS.keySet()) {
        Files.writeString(avro.resolve(type + ".avsc"), PinnedTopics.currentSchema(type) + "\n");
        var records = PinnedTopics.records(service.broker(), type);
        Files.write(avro.resolve(type + ".bin"), records.get(records.size() - 1).value());
      }
      service.stop();
    }
  }

  /** Otherwise the broker would delete or compact the old records while a test reads them. */
  private static void keepRecordsForever(String broker) throws Exception {
    try (Admin admin = Admin.create(Map.of("bootstrap.servers", broker))) {
      Map<ConfigResource, Collection<AlterConfigOp>> changes = new HashMap<>();
      for (String topic : admin.listTopics().names().get()) {
        changes.put(
            new ConfigResource(ConfigResource.Type.TOPIC, topic),
            List.of(set("retention.ms", -1), set("min.compaction.lag.ms", Long.MAX_VALUE)));
      }
      admin.incrementalAlterConfigs(changes).all().get();
    }
  }

  private static AlterConfigOp set(String name, long value) {
    return new AlterConfigOp(new ConfigEntry(name, Long.toString(value)), AlterConfigOp.OpType.SET);
  }

  private static void recordContinuation(Path script, Path release, Path scratch) throws Exception {
    try (PinnedService service = new PinnedService(scratch)) {
      PinnedScript.play(script, service.broker());
      StringJoiner json = new StringJoiner(",\n", "{\n", "\n}\n");
      for (Map.Entry<String, JsonNode> key :
          PinnedTopics.contents(service.broker(), release).properties()) {
        StringJoiner lines = new StringJoiner(",\n  ", '"' + key.getKey() + "\": [\n  ", "]");
        key.getValue().forEach(record -> lines.add(record.toString()));
        json.add(lines.toString());
      }
      Files.writeString(release.resolve("topics.json"), json.toString());
    }
  }
}
