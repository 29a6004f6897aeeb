package dev.pobga.streams.internal.topology;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.pobga.core.internal.consensus.AgentState;
import dev.pobga.core.internal.learner.ClosedBlock;
import dev.pobga.core.internal.learner.Decision;
import dev.pobga.core.internal.learner.Expected;
import dev.pobga.core.internal.learner.Learner;
import dev.pobga.core.internal.learner.Outputs;
import dev.pobga.core.internal.network.Network;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.schemas.internal.Topics;
import dev.pobga.schemas.internal.wire.AgentStates;
import dev.pobga.schemas.internal.wire.AvroSchema;
import dev.pobga.schemas.internal.wire.ControlReply;
import dev.pobga.schemas.internal.wire.Events;
import dev.pobga.schemas.internal.wire.InitialStates;
import dev.pobga.schemas.internal.wire.PublishedDecision;
import dev.pobga.schemas.internal.wire.Records;
import dev.pobga.schemas.internal.wire.Rejection;
import dev.pobga.schemas.internal.wire.Status;
import dev.pobga.streams.internal.InstanceCounts;
import dev.pobga.streams.internal.Relay;
import dev.pobga.streams.internal.Settings;
import dev.pobga.streams.internal.state.History;
import dev.pobga.streams.internal.state.InputRecord;
import dev.pobga.streams.internal.state.RoundHistory;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.WindowStore;
import org.jspecify.annotations.Nullable;

/**
 * Everything that leaves a task. Records are stamped by the wall clock, not by the input that
 * caused them, so an oddly dated event cannot upset retention.
 */
record OutputForwarder(
    ProcessorContext<byte[], byte[]> context,
    WindowStore<String, byte[]> history,
    Settings settings,
    CommitInterval commitInterval,
    InstanceCounts counts) {
  private static final int MAX_KEY_BYTES = 4 << 10;

  /**
   * Where one learner's outputs go. Each is encoded at once, and {@code later} runs its sending.
   */
  Outputs of(String key, Journal journal, Consumer<byte[]> published, Consumer<Runnable> later) {
    return new Outputs() {
      @Override
      public void closed(ClosedBlock block) {
        byte[] value = History.toBytes(block);
        later.accept(() -> history.put(key, value, context.currentSystemTimeMs()));
      }

      @Override
      public void observed(long round, long revision, double[] values) {
        keep(new RoundHistory.Entry(round, revision, List.of(), values));
      }

      private void keep(RoundHistory.Entry entry) {
        byte[] value = entry.toBytes();
        later.accept(
            () -> history.put(RoundHistory.keyOf(key), value, context.currentSystemTimeMs()));
      }

      @Override
      public void sent(Spec spec, String neighbour, AgentState agentState) {
        commitInterval.awaited();
        byte[] recipient = Network.key(spec.learner(), neighbour).getBytes(UTF_8);
        String peer = requireNonNull(spec.network()).remote().get(neighbour);
        Record<byte[], byte[]> record =
            new Record<>(recipient, AgentStates.encode(agentState), context.currentSystemTimeMs());
        if (peer != null) {
          record.headers().add(Relay.PEER_HEADER, peer.getBytes(UTF_8));
        }
        Topics topics = settings.topics();
        String sink = LearnerTopology.sinkOf(peer == null ? topics.consensus() : topics.outbound());
        later.accept(() -> context.forward(record, sink));
      }

      @Override
      public void decided(Learner learner) {
        Decision decision = learner.decision();
        if (journal.isOn()) {
          long digest = PublishedDecision.of(decision).digest();
          later.accept(() -> journal.decided(digest));
        }
        List<Expected> expected = decision.expected();
        if (expected != null && !expected.isEmpty()) {
          keep(
              new RoundHistory.Entry(
                  learner.decisionRound(), decision.revision(), expected, new double[0]));
        }
        commitInterval.decided();
        byte[] value = settings.serdes().write(settings.topics().decisions(), decision);
        Record<byte[], byte[]> record =
            new Record<>(key.getBytes(UTF_8), value, context.currentSystemTimeMs());
        if (!learner.isDecisionFurthest()) {
          record.headers().add(PublishedDecision.NEARER_HEADER, "true".getBytes(UTF_8));
        }
        later.accept(
            () -> {
              context.forward(record, LearnerTopology.sinkOf(settings.topics().decisions()));
              published.accept(value);
              counts.decisions().increment();
            });
      }
    };
  }

  void answer(Record<byte[], byte[]> question, byte[] answer) {
    commitInterval.awaited();
    context.forward(
        question.withValue(answer).withTimestamp(context.currentSystemTimeMs()),
        LearnerTopology.sinkOf(settings.topics().answers()));
  }

  void reply(String key, String id, ControlReply reply) {
    Record<byte[], byte[]> record = new Record<>(key.getBytes(UTF_8), new byte[0], 0);
    record.headers().add(ControlReply.ID_HEADER, id.getBytes(UTF_8));
    answer(record, Records.jsonBytes(reply));
  }

  void journal(String key, byte[] entry) {
    send(settings.topics().journal(), key.getBytes(UTF_8), entry);
  }

  void endHistory(String key) {
    History.end(history, key, context.currentSystemTimeMs());
  }

  /** Withdraws a retired learner's decision. */
  void retired(String key) {
    send(settings.topics().decisions(), key.getBytes(UTF_8), null);
  }

  /** Null withdraws the key's status. */
  void status(String key, @Nullable Status status) {
    send(
        settings.topics().status(),
        key.getBytes(UTF_8),
        status == null ? null : Records.jsonBytes(status));
  }

  /** Forwards a network's spec to one of its agents; null retires the agent. */
  void forwardSpec(String agentKey, @Nullable String json, byte @Nullable [] initialState) {
    byte[] value = json == null ? null : json.getBytes(UTF_8);
    reroute(
        agentKey,
        new InputRecord(
            settings.topics().rerouted(),
            0,
            0,
            context.currentSystemTimeMs(),
            value,
            initialState == null ? null : InitialStates.encode(Map.of(agentKey, initialState))));
  }

  /** Sends a record on to the partition that owns the key. */
  void reroute(String key, InputRecord input) {
    send(settings.topics().rerouted(), key.getBytes(UTF_8), input.toBytes());
  }

  void reject(byte @Nullable [] wholeKey, InputRecord input, String reason) {
    counts.rejected().increment();
    byte[] key = cut(wholeKey, MAX_KEY_BYTES);
    Rejection rejection =
        new Rejection(
            key == null ? null : new String(key, UTF_8),
            cut(input.value(), Math.min(Events.MAX_BYTES, settings.recordBytes() / 2)),
            input.topic(),
            input.partition(),
            input.offset(),
            reason,
            context.currentSystemTimeMs());
    send(
        settings.topics().rejected(),
        key,
        settings.serdes().write(settings.topics().rejected(), AvroSchema.REJECTED, rejection));
  }

  /** A rejection that was itself too large to write would stop the stream. */
  private static byte @Nullable [] cut(byte @Nullable [] bytes, int most) {
    return bytes == null || bytes.length <= most ? bytes : Arrays.copyOf(bytes, most);
  }

  private void send(String topic, byte @Nullable [] key, byte @Nullable [] value) {
    context.forward(
        new Record<>(key, value, context.currentSystemTimeMs()), LearnerTopology.sinkOf(topic));
  }
}
