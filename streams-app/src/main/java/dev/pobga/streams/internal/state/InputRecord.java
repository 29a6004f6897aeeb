package dev.pobga.streams.internal.state;

import static java.util.Objects.requireNonNull;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.state.NewerFormat;
import dev.pobga.core.internal.state.Transfer;
import dev.pobga.schemas.internal.wire.InitialStates;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * An input record with its origin, which it keeps while it is rerouted or held.
 *
 * @param topic where it was sent
 * @param partition the partition there
 * @param offset its offset there
 * @param received when the task that has it first saw it
 * @param value its bytes
 * @param header a spec's {@link InitialStates} header, or an event's schema id header
 * @param sent its record's timestamp, or {@code received} if that is earlier or there is none
 */
public record InputRecord(
    String topic,
    int partition,
    long offset,
    long received,
    byte @Nullable [] value,
    byte @Nullable [] header,
    long sent) {
  /** What this and its Kafka record take beside the value and header, at most. */
  public static final int OVERHEAD_BYTES = 4 << 10;

  private static final InputRecord BLANK = new InputRecord("", 0, 0, 0, null, null);

  /** A record whose timestamp does not matter. */
  public InputRecord(
      String topic,
      int partition,
      long offset,
      long received,
      byte @Nullable [] value,
      byte @Nullable [] header) {
    this(topic, partition, offset, received, value, header, received);
  }

  /** The same record as its owner gets it. Its wait for a spec starts only then. */
  public InputRecord receivedAt(long now) {
    return new InputRecord(topic, partition, offset, now, value, header, sent);
  }

  public int size() {
    return (value == null ? 0 : value.length) + (header == null ? 0 : header.length);
  }

  public byte[] toBytes() {
    return Transfer.save(this::transfer);
  }

  /** Throws {@link InvalidInputException} if the bytes are not an input record. */
  public static InputRecord fromBytes(byte @Nullable [] bytes) {
    return readOwn(bytes, BLANK::transfer);
  }

  /** Reads a record of one of the service's own topics, which anyone might have written to. */
  public static <T> T readOwn(byte @Nullable [] bytes, Function<Transfer, T> fields) {
    try {
      return fields.apply(Transfer.loader(requireNonNull(bytes)));
    } catch (RuntimeException e) {
      throw new InvalidInputException(
          "this topic is for the service's own records, and this one is foreign or from a later"
              + " version of pobga."
              + (e instanceof NewerFormat ? " Its " + e.getMessage() : ""),
          e);
    }
  }

  /** An input record from the state store, where only the service writes. */
  static InputRecord stored(byte @Nullable [] bytes) {
    return BLANK.transfer(Transfer.loader(requireNonNull(bytes)));
  }

  private InputRecord transfer(Transfer io) {
    InputRecord first =
        new InputRecord(
            io.text(topic),
            io.count(partition),
            io.whole(offset),
            io.whole(received),
            io.bytes(value),
            io.bytes(header));
    return io.continues(sent != received)
        ? new InputRecord(
            first.topic,
            first.partition,
            first.offset,
            first.received,
            first.value,
            first.header,
            io.whole(sent))
        : first;
  }
}
