package dev.pobga.cli.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pobga.core.internal.Amounts;
import dev.pobga.core.internal.algorithm.Iterates;
import dev.pobga.core.internal.consensus.AgentState;
import dev.pobga.core.internal.learner.Event;
import dev.pobga.core.internal.learner.Input;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.core.internal.state.Pages;
import dev.pobga.schemas.internal.registry.Registry;
import dev.pobga.schemas.internal.registry.StubRegistry;
import dev.pobga.schemas.internal.wire.AgentStates;
import dev.pobga.schemas.internal.wire.Events;
import dev.pobga.schemas.internal.wire.Format;
import dev.pobga.schemas.internal.wire.OutlookJson;
import dev.pobga.schemas.internal.wire.RecordSerdes;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.io.EncoderFactory;

/** Decodes a record, and gives it to a learner. The first byte says what it is, and whose. */
final class EventTarget implements Target {
  private enum Kind {
    EVENT,
    FRAMED_EVENT,
    OUTLOOK,
    AGENT_STATE
  }

  private static final String OTHER_SCHEMA =
      """
      {"type": "record", "name": "Other", "fields": [
        {"name": "values", "type": {"type": "map", "values": "float"}},
        {"name": "time", "type": {"type": "long", "logicalType": "timestamp-micros"}},
        {"name": "reported", "type": ["null", {"type": "int", "logicalType": "date"}, "string"]},
        {"name": "spent", "type": {"type": "array", "items": ["null", "int", "bytes"]}},
        {"name": "more", "type": ["null", "Other", {"type": "enum", "name": "E", "symbols": ["A"]}]}]}
      """;

  private final List<Spec> specs = StateTarget.specs();
  private final List<byte[]> framed = new ArrayList<>();
  private final RecordSerdes serdes;

  /** The registry is stopped once its schemas are known, so that fuzzing opens no connection. */
  EventTarget() throws IOException {
    try (StubRegistry registry = new StubRegistry(null)) {
      serdes =
          new RecordSerdes(Format.AVRO, Registry.of(Map.of("schema.registry.url", registry.url())));
      events().forEach(event -> framed.add(serdes.write("events", event)));
      Schema other = new Schema.Parser().parse(OTHER_SCHEMA);
      GenericRecord record = new GenericData.Record(other);
      record.put("values", Map.of("a", 1f));
      record.put("time", StateTarget.START * 1000);
      record.put("reported", 20_000);
      record.put("spent", List.of(1, 2, 3));
      ByteArrayOutputStream out = new ByteArrayOutputStream();
      out.writeBytes(new byte[] {0, 0, 0, 0, (byte) registry.register("other", OTHER_SCHEMA)});
      new GenericDatumWriter<GenericRecord>(other)
          .write(record, EncoderFactory.get().directBinaryEncoder(out, null));
      framed.add(out.toByteArray());
      framed.forEach(bytes -> serdes.readWithRetries("events", bytes, null));
    }
  }

  private static List<Event> events() {
    Amounts named = Amounts.byName(Map.of("b", 2.5));
    return List.of(
        Event.of(1, 2, 3).withId("e1").withBlock(1).withRevision(1),
        Event.ofTotal(4).withSpent(Amounts.inOrder(new double[] {1, 2, 3})),
        Event.of(named).withSpent(named).withPlanned(named).withReported(StateTarget.START),
        Event.ofClock(StateTarget.START + 2 * StateTarget.DAY));
  }

  @Override
  public List<byte[]> seeds() {
    List<byte[]> seeds = new ArrayList<>();
    for (int spec = 0; spec < specs.size(); spec++) {
      int own = spec * Kind.values().length;
      BiConsumer<Kind, byte[]> add =
          (kind, bytes) ->
              seeds.add(
                  Target.join(
                      new byte[] {(byte) (own + List.of(Kind.values()).indexOf(kind))}, bytes));
      events().forEach(event -> add.accept(Kind.EVENT, Events.encode(event)));
      framed.forEach(
          bytes -> add.accept(Kind.FRAMED_EVENT, Arrays.copyOfRange(bytes, 4, bytes.length)));
      for (String json :
          List.of(
              "{'values': [1, 2.5, 3], 'id': 'e1', 'block': 1, 'revision': 1}",
              "{'total': 4, 'time': '2026-01-05T09:00:00Z'}",
              "{'values': {'a': 1}, 'spent': {'a': 2}, 'planned': {'a': 3}, 'time': 1767571200000,"
                  + " 'reported': 1767571200001}")) {
        add.accept(Kind.EVENT, json.replace('\'', '"').getBytes(UTF_8));
      }
      for (String json :
          List.of(
              "{'time': '2026-01-05', 'until': '2026-01-07', 'total': 9, 'max': {'a': 0}}",
              "{'round': 2, 'min': [1, 0, 2], 'features': {'sale': {'b': 1}, 'rain': 0.5}}",
              "{'total': 20}")) {
        add.accept(Kind.OUTLOOK, json.replace('\'', '"').getBytes(UTF_8));
      }
      if (specs.get(spec).network() != null) {
        double[] point = {1, 2, 3};
        add.accept(
            Kind.AGENT_STATE,
            AgentStates.encode(
                new AgentState("y", 1, 1, 1, 1, 0, 1, false, new Iterates(point, point, point))));
      }
    }
    return seeds;
  }

  @Override
  public void read(byte[] input) {
    if (input.length < 2) {
      return;
    }
    int choice = input[0] & 0xff;
    byte[] bytes = Arrays.copyOfRange(input, 1, input.length);
    Input decoded =
        switch (Kind.values()[choice % Kind.values().length]) {
          case EVENT -> new RecordSerdes(Format.AVRO, null).read("events", bytes, null);
          case FRAMED_EVENT -> {
            bytes[0] = (byte) (Math.floorMod(bytes[0] - 1, 3) + 1);
            yield serdes.read("events", Target.join(new byte[4], bytes), null);
          }
          case OUTLOOK -> new Input.NewOutlook(OutlookJson.decode(bytes));
          case AGENT_STATE -> new Input.NeighbourState(AgentStates.decode(bytes));
        };
    Spec spec = specs.get(choice / Kind.values().length % specs.size());
    StateTarget.create(spec, new Pages.InMemory(), null).accept(decoded, StateTarget.START);
  }
}
