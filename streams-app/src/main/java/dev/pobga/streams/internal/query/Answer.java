package dev.pobga.streams.internal.query;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.pobga.core.InvalidInputException;
import dev.pobga.schemas.internal.JsonVersion;
import dev.pobga.schemas.internal.wire.PublishedDecision;
import dev.pobga.schemas.internal.wire.Records;
import dev.pobga.schemas.internal.wire.Status;
import dev.pobga.spec.internal.json.Fields;
import dev.pobga.spec.internal.json.Json;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * An owner's answer to a {@link Question}. What was not asked for, or does not exist, is null.
 *
 * @param feedback the kind of feedback that the key's spec takes; null if it has no spec
 * @param spec the spec as canonical JSON
 * @param network the graph, if the key is a network's own name
 * @param blocks the history, newest first
 * @param rounds the recent and coming rounds
 * @param forRound the decision for the round that the question named
 * @param refusal why that round has no decision
 */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record Answer(
    int format,
    @JsonInclude @Nullable Status status,
    @Nullable String feedback,
    @Nullable String spec,
    @Nullable NetworkGraph network,
    @Nullable PublishedDecision decision,
    @Nullable List<Block> blocks,
    @Nullable Rounds rounds,
    @Nullable PublishedDecision forRound,
    @Nullable String refusal) {
  /** The only field beside the format, if the answer would not fit in a record. It is its size. */
  private static final String TOO_LARGE = "too_large";

  /** An edge is a pair of positions among the agents. A remote agent is mapped to its peer. */
  public record NetworkGraph(
      String mode, List<String> agents, List<List<Integer>> edges, Map<String, String> remote) {
    public List<String> localAgents() {
      return agents.stream().filter(agent -> !remote.containsKey(agent)).toList();
    }
  }

  /** A closed block. It has no amounts if its revision's items have been forgotten. */
  public record Block(
      long block,
      long revision,
      @Nullable Long decided,
      long closed,
      long events,
      double earned,
      @Nullable Map<String, Double> amounts) {}

  public boolean hasSpec() {
    return feedback != null || hasFailed();
  }

  /** Whether the learner cannot be loaded or read, so that there is only a refusal. */
  public boolean hasFailed() {
    return feedback == null && refusal != null;
  }

  public byte[] encode(int mostBytes) {
    byte[] bytes = Records.jsonBytes(this);
    return bytes.length <= mostBytes
        ? bytes
        : Records.jsonBytes(Json.object("format", format, TOO_LARGE, bytes.length));
  }

  static Answer decode(byte[] bytes) {
    Fields fields = JsonVersion.read("the answer of the learner's owner", bytes);
    if (fields.has(TOO_LARGE)) {
      throw new InvalidInputException(
          "the answer has %,d bytes, more than the topics' max.message.bytes allows. Ask for fewer blocks, or raise that."
              .formatted(fields.whole(TOO_LARGE)));
    }
    return Records.from(fields, Answer.class);
  }
}
