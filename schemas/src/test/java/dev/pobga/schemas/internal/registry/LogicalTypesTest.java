package dev.pobga.schemas.internal.registry;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpServer;
import dev.pobga.core.internal.learner.Event;
import dev.pobga.schemas.internal.wire.AvroSchema;
import dev.pobga.schemas.internal.wire.Format;
import dev.pobga.schemas.internal.wire.RecordSerdes;
import dev.pobga.spec.internal.json.Json;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;
import org.junit.jupiter.api.Test;

/** A registry's schema that differs from ours only in a logical type is another schema. */
class LogicalTypesTest {
  private static final Schema OURS = AvroSchema.FEEDBACK.schema();
  private static final Schema MICROS = edited("timestamp-millis", "timestamp-micros");

  private static Schema edited(String from, String to) {
    return new Schema.Parser().parse(OURS.toString().replace(from, to));
  }

  @Test
  void logicalTypesCountAndDocsDoNot() {
    assertThat(SchemaNormalization.toParsingForm(MICROS))
        .isEqualTo(SchemaNormalization.toParsingForm(OURS));
    assertThat(SchemaComparison.isSame(OURS, MICROS)).isFalse();
    assertThat(SchemaComparison.isSame(OURS, edited("One feedback event", "Mine"))).isTrue();
  }

  @Test
  void anEventInMicrosecondsIsConverted() {
    RecordSerdes serdes =
        new RecordSerdes(
            Format.AVRO,
            new Registry() {
              @Override
              public int idOf(String subject, Schema schema) {
                return 1;
              }

              @Override
              public Schema schemaOf(SchemaId id) {
                return MICROS;
              }
            });
    byte[] framed =
        serdes.write("t", Event.of(1, 2).withTime(1_772_357_400_000_000L).withReported(7_000));
    Event read = serdes.readWithRetries("t", framed, null);
    assertThat(read.time()).isEqualTo(1_772_357_400_000L);
    assertThat(read.reported()).isEqualTo(7);
  }

  /** This registry answers every question with its one schema, as one that ignores units would. */
  @Test
  void weNeverWriteUnderAnIdThatMeansMicroseconds() throws IOException {
    AtomicReference<Schema> held = new AtomicReference<>(MICROS);
    HttpServer server =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext(
        "/",
        exchange -> {
          byte[] body =
              Json.write(Json.object("id", 5, "version", 1, "schema", held.get().toString()))
                  .getBytes(UTF_8);
          exchange.sendResponseHeaders(200, body.length);
          exchange.getResponseBody().write(body);
          exchange.close();
        });
    server.start();
    try {
      Registry registry =
          Registry.of(
              Map.of(
                  RegistrySettings.URL,
                  "http://localhost:" + server.getAddress().getPort(),
                  "auto.register.schemas",
                  "false"));
      assertThatThrownBy(() -> registry.idOf("t-value", OURS))
          .hasMessageContaining("does not have Feedback.avsc");
      held.set(OURS);
      assertThat(registry.idOf("t-value", OURS)).isEqualTo(5);
    } finally {
      server.stop(0);
    }
  }
}
