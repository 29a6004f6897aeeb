package dev.pobga.cli.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pobga.core.InvalidInputException;
import dev.pobga.logs.internal.guess.SpecGuesser;
import dev.pobga.logs.internal.playback.Learners;
import dev.pobga.logs.internal.playback.Playback;
import dev.pobga.logs.internal.table.LogFiles;
import dev.pobga.spec.internal.SpecFile;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.zip.GZIPOutputStream;
import org.apache.avro.Schema;
import org.apache.avro.SchemaBuilder;
import org.apache.avro.file.CodecFactory;
import org.apache.avro.file.DataFileWriter;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.generic.GenericRecordBuilder;

/** Reads a log, and guesses its spec. An input is a spec, a zero byte and the log. */
final class LogTarget implements Target {
  private static final int LINES = 14;

  private final Path file = Files.createTempFile("pobga-fuzz", ".log");

  LogTarget() throws IOException {
    file.toFile().deleteOnExit();
  }

  @Override
  public List<byte[]> seeds() throws IOException {
    List<byte[]> seeds = new ArrayList<>();
    Set<String> seen = new HashSet<>();
    for (Path spec : Target.files(SpecTarget.RELEASED, ".yaml")) {
      List<String> lines = Files.readAllLines(spec);
      String log = lines.get(0).split(" ", -1)[1];
      if (seen.add(log + lines.stream().filter(line -> line.startsWith("log:")).toList())) {
        add(spec, spec.getParent().resolveSibling("logs").resolve(log), seeds);
      }
    }
    add(ROOT.resolve("examples/stock.yaml"), ROOT.resolve("examples/stock.csv"), seeds);
    add(
        ROOT.resolve("examples/account/ads.yaml"),
        Target.files("examples/account/exports", ".csv").get(0),
        seeds);
    byte[] spec = "{learner: f, set: {total: 9}}\0".getBytes(UTF_8);
    for (String codec : List.of("null", "deflate", "bzip2", "snappy", "xz", "zstandard")) {
      seeds.add(Target.join(spec, avro(codec)));
    }
    String table = "day;a;b\r\n31.01.2026;1,5;\"2\"\r\n01.02.2026;1.200,5;3\r\n";
    seeds.add(Target.join(spec, table.getBytes(StandardCharsets.UTF_16)));
    ByteArrayOutputStream zipped = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(zipped)) {
      out.write("a,b\n1,2\n3,4\n".getBytes(UTF_8));
    }
    seeds.add(Target.join(spec, zipped.toByteArray()));
    return seeds;
  }

  private static void add(Path spec, Path log, List<byte[]> seeds) throws IOException {
    List<String> rows = Files.readAllLines(log);
    String text =
        Files.readString(spec).replaceAll("(?m) *#.*", "")
            + '\0'
            + String.join("\n", rows.subList(0, Math.min(LINES, rows.size())));
    seeds.add(text.getBytes(UTF_8));
  }

  private static byte[] avro(String codec) throws IOException {
    Schema schema =
        SchemaBuilder.record("E")
            .fields()
            .name("values")
            .type(Schema.createMap(Schema.create(Schema.Type.DOUBLE)))
            .noDefault()
            .requiredString("id")
            .endRecord();
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (DataFileWriter<GenericRecord> out = new DataFileWriter<>(new GenericDatumWriter<>())) {
      out.setCodec(CodecFactory.fromString(codec)).create(schema, bytes, new byte[16]);
      for (double n = 0; n < 3; n++) {
        out.append(
            new GenericRecordBuilder(schema).set("values", Map.of("a", n)).set("id", "e").build());
      }
    }
    return bytes.toByteArray();
  }

  @Override
  public void read(byte[] input) throws IOException {
    int end = new String(input, StandardCharsets.ISO_8859_1).indexOf(0);
    Files.write(file, Arrays.copyOfRange(input, end + 1, input.length));
    LogFiles log = LogFiles.one(file.toString());
    try {
      String unused = SpecGuesser.guess(log, Map.of()).toYaml();
    } catch (InvalidInputException e) {
      // A log that cannot be guessed may still be read with its spec.
    }
    SpecFile spec = SpecFile.parse("spec", Arrays.copyOf(input, Math.max(0, end)));
    try (Learners all = Learners.open(Playback.offline(spec), log, warning -> {})) {
      for (int learner = 0; learner < all.size(); learner++) {
        Playback playback = all.play(learner, warning -> {});
        playback.forEachRound(round -> {});
        if (playback.isScheduled()) {
          playback.schedule().forEachWithReports((round, number) -> {});
        }
      }
    }
  }
}
