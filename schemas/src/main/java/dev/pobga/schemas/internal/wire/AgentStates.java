package dev.pobga.schemas.internal.wire;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.algorithm.Iterates;
import dev.pobga.core.internal.consensus.AgentState;
import dev.pobga.spec.internal.json.Fields;
import dev.pobga.spec.internal.json.Json;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Agents' states as single-object Avro, which any deployment can read without a registry. */
public final class AgentStates {
  private AgentStates() {}

  public static byte[] encode(AgentState agentState) {
    return AvroSchema.AGENT_STATE.encode(
        Json.object(
            "agent", agentState.agent(),
            "block", agentState.block(),
            "born", agentState.born(),
            "sequence", agentState.sequence(),
            "terms", agentState.terms(),
            "epoch", agentState.epoch(),
            "round", agentState.round(),
            "busy", agentState.busy(),
            "x", list(agentState.state().x()),
            "y", list(agentState.state().y()),
            "pace", list(agentState.state().pace())));
  }

  private static List<Double> list(double[] values) {
    return Arrays.stream(values).boxed().toList();
  }

  /** Throws {@link InvalidInputException} if the bytes are not an agent's state. */
  public static AgentState decode(byte @Nullable [] bytes) {
    if (bytes == null || bytes.length > Events.MAX_BYTES || !AvroSchema.isSingleObject(bytes)) {
      throw new InvalidInputException(
          "this topic is for agents' states, written with AgentState.avsc.");
    }
    Fields fields = AvroSchema.AGENT_STATE.decode(bytes);
    return new AgentState(
        fields.text("agent"),
        fields.whole("block"),
        fields.whole("born"),
        fields.whole("sequence"),
        fields.whole("terms"),
        fields.whole("epoch"),
        fields.whole("round"),
        fields.flag("busy"),
        new Iterates(fields.vector("x"), fields.vector("y"), fields.vector("pace")));
  }
}
