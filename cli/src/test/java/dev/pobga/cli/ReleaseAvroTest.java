package dev.pobga.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.message.BinaryMessageDecoder;
import org.apache.avro.message.BinaryMessageEncoder;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Today's schemas and a release's read each other's records. */
class ReleaseAvroTest {
  @ParameterizedTest
  @MethodSource("dev.pobga.cli.Releases#all")
  void aReleasedRecordLosesNothingOnItsWayThroughTodaysSchema(Path release) throws IOException {
    for (String type : PinnedTopics.TOPICS.keySet()) {
      Schema released = PinnedTopics.releasedSchema(release, type);
      Schema today = PinnedTopics.currentSchema(type);
      ByteBuffer recorded =
          ByteBuffer.wrap(Files.readAllBytes(release.resolve("avro/" + type + ".bin")));

      ByteBuffer rewritten =
          new BinaryMessageEncoder<GenericRecord>(GenericData.get(), today)
              .encode(read(recorded, released, today));

      assertThat(read(rewritten, today, released))
          .as(type)
          .isEqualTo(read(recorded, released, released));
      for (Schema.Field field : released.getFields()) {
        assertThat(today.getField(field.name()).schema().getLogicalType())
            .as("the logical type of %s.%s", type, field.name())
            .isEqualTo(field.schema().getLogicalType());
      }
    }
  }

  private static GenericRecord read(ByteBuffer bytes, Schema writer, Schema reader)
      throws IOException {
    BinaryMessageDecoder<GenericRecord> decoder =
        new BinaryMessageDecoder<>(GenericData.get(), reader);
    decoder.addSchema(writer);
    return decoder.decode(bytes.duplicate());
  }
}
