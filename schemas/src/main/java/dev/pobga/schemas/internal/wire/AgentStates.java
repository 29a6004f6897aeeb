package dev.pobga.schemas.internal.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.algorithm.Iterates;
import dev.pobga.core.internal.consensus.AgentState;
import java.io.EOFException;
import java.io.IOException;
import java.util.Arrays;
import org.apache.avro.AvroRuntimeException;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.DecoderFactory;
import org.jspecify.annotations.Nullable;

/**
 * Agents' states as single-object Avro, which any deployment can read without a registry. Each
 * block of an agent makes one for every neighbour, so AgentState.avsc is followed field by field.
 */
public final class AgentStates {
  private AgentStates() {}

  public static byte[] encode(AgentState agentState) {
    Iterates state = agentState.state();
    AvroOut out =
        new AvroOut(AvroSchema.AGENT_STATE.version(1), 128 + 2 * Double.BYTES * state.x().length)
            .text(agentState.agent())
            .whole(agentState.block())
            .whole(agentState.born())
            .whole(agentState.sequence())
            .whole(agentState.terms())
            .whole(agentState.epoch())
            .whole(agentState.round())
            .flag(agentState.busy());
    write(state.x(), out);
    write(state.y(), out);
    write(state.pace(), out);
    return out.finish();
  }

  private static void write(double[] values, AvroOut out) {
    out.whole(values.length);
    for (double value : values) {
      out.number(value);
    }
    out.end(values.length);
  }

  /** Throws {@link InvalidInputException} if the bytes are not an agent's state. */
  public static AgentState decode(byte @Nullable [] bytes) {
    if (bytes == null || bytes.length > Events.MAX_BYTES || !AvroSchema.isSingleObject(bytes)) {
      throw new InvalidInputException(
          "this topic is for agents' states, written with AgentState.avsc.");
    }
    AvroSchema.Version unused = AvroSchema.AGENT_STATE.writerOf(bytes);
    int size = bytes.length - AvroSchema.HEADER_BYTES;
    BinaryDecoder in =
        DecoderFactory.get().binaryDecoder(bytes, AvroSchema.HEADER_BYTES, size, null);
    try {
      return new AgentState(
          text(in, size),
          in.readLong(),
          in.readLong(),
          in.readLong(),
          in.readLong(),
          in.readLong(),
          in.readLong(),
          in.readBoolean(),
          new Iterates(vector(in, size), vector(in, size), vector(in, size)));
    } catch (IOException | AvroRuntimeException | UnsupportedOperationException e) {
      throw new InvalidInputException("the Avro record is cut short or damaged.", e);
    }
  }

  private static String text(BinaryDecoder in, int size) throws IOException {
    byte[] text = new byte[within(in.readLong(), size)];
    in.readFixed(text);
    return new String(text, UTF_8);
  }

  private static double[] vector(BinaryDecoder in, int size) throws IOException {
    double[] values = {};
    int length = 0;
    for (long count = in.readArrayStart(); count != 0; count = in.arrayNext()) {
      int end = length + within(count, size / Double.BYTES - length);
      values = end > values.length ? Arrays.copyOf(values, Math.max(end, 2 * length)) : values;
      while (length < end) {
        values[length++] = in.readDouble();
      }
    }
    return length == values.length ? values : Arrays.copyOf(values, length);
  }

  /** Checks a claimed length before anything is allocated for it. */
  private static int within(long length, int most) throws EOFException {
    if (length < 0 || length > most) {
      throw new EOFException();
    }
    return (int) length;
  }
}
