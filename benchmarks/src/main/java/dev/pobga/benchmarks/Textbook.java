package dev.pobga.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.pobga.core.internal.learner.Event;
import dev.pobga.core.internal.learner.Learner;
import dev.pobga.core.internal.learner.Outputs;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.core.internal.state.Pages;
import dev.pobga.schemas.internal.wire.AvroSchema;
import dev.pobga.schemas.internal.wire.Format;
import dev.pobga.schemas.internal.wire.PublishedDecision;
import dev.pobga.schemas.internal.wire.Records;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.DecoderFactory;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/**
 * The same maths as one would first write it: generic Avro, and a read and a write of a cached
 * RocksDB store for each event. It reuses what Avro lets it, parses its one spec once, and keeps no
 * history, past plans or status.
 */
final class Textbook extends Baseline.Counter implements Pages, Outputs {
  static final String STORE = "textbook";

  private static final int HEADER_BYTES = 10;

  private final Spec spec =
      Traffic.spec("any", Traffic.ITEMS, Traffic.BLOCK, Traffic.DEMAND).resolve();
  private final GenericDatumReader<GenericRecord> reader =
      new GenericDatumReader<>(AvroSchema.FEEDBACK.version(1).schema());
  private @Nullable ProcessorContext<byte[], byte[]> context;
  private @Nullable KeyValueStore<String, byte[]> store;
  private @Nullable BinaryDecoder decoder;
  private @Nullable GenericRecord fields;
  private String key = "";
  private byte @Nullable [] state;

  @Override
  public void init(ProcessorContext<byte[], byte[]> given) {
    super.init(given);
    context = given;
    store = given.getStateStore(STORE);
  }

  @Override
  public void process(Record<byte[], byte[]> record) {
    super.process(record);
    decoder =
        DecoderFactory.get()
            .binaryDecoder(
                record.value(), HEADER_BYTES, record.value().length - HEADER_BYTES, decoder);
    try {
      fields = reader.read(fields, decoder);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    List<?> given = (List<?>) fields.get("values");
    double[] values = new double[given.size()];
    Arrays.setAll(values, i -> (Double) given.get(i));

    key = new String(record.key(), UTF_8);
    state = requireNonNull(store).get(key);
    Learner learner =
        state == null
            ? Learner.create(spec, key, this, this, record.timestamp())
            : Learner.restore(spec, key, this, this);
    learner.accept(Event.of(values), record.timestamp());
    learner.saveWhole();
  }

  @Override
  public void decided(Learner learner) {
    byte[] decision =
        Format.AVRO.write(
            AvroSchema.DECISION, Records.fields(PublishedDecision.of(learner.decision())));
    requireNonNull(context)
        .forward(new Record<>(key.getBytes(UTF_8), decision, context.currentSystemTimeMs()));
  }

  @Override
  public byte @Nullable [] read(Kind kind, long number) {
    return kind == Kind.HEAD ? state : null;
  }

  @Override
  public void write(Kind kind, long number, byte[] bytes) {
    if (kind == Kind.HEAD) {
      requireNonNull(store).put(key, bytes);
    }
  }

  @Override
  public void remove(Kind kind, long number) {}
}
