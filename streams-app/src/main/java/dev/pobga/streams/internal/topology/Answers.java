package dev.pobga.streams.internal.topology;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.pobga.core.internal.Items;
import dev.pobga.core.internal.learner.ClosedBlock;
import dev.pobga.core.internal.learner.Learner;
import dev.pobga.core.internal.network.Network;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.schemas.internal.JsonVersion;
import dev.pobga.spec.internal.json.Json;
import dev.pobga.streams.internal.Settings;
import dev.pobga.streams.internal.query.Question;
import dev.pobga.streams.internal.state.History;
import dev.pobga.streams.internal.state.InputRecord;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.kafka.streams.state.ReadOnlyWindowStore;
import org.jspecify.annotations.Nullable;

/** An owner's answers to {@link Question}s, as JSON. Answering changes nothing. */
final class Answers {
  /** An answer holds about this many of a history's amounts at most. */
  private static final int MOST_AMOUNTS = 20_000;

  private final Settings settings;
  private final ReadOnlyWindowStore<String, byte[]> history;

  Answers(Settings settings, ReadOnlyWindowStore<String, byte[]> history) {
    this.settings = settings;
    this.history = history;
  }

  byte[] to(Question question, KeyProcessor seat, long now) {
    LearnerLifecycle tenant = seat.tenant();
    Spec spec = tenant.spec();
    Learner learner = tenant.learner();
    Map<String, @Nullable Object> answer =
        Json.object("format", JsonVersion.JSON, "status", seat.status(now));
    if (spec != null) {
      answer.put("feedback", spec.feedback().topic());
      if (question.subject() == Question.Subject.SPEC) {
        answer.put("spec", tenant.storedJson());
      }
      if (learner == null) {
        answer.put("network", describe(requireNonNull(spec.network())));
      } else if (question.subject() == Question.Subject.DECISION) {
        answer.put("decision", tenant.decision());
      } else if (question.subject() == Question.Subject.HISTORY) {
        answer.put("blocks", blocks(seat.key(), learner, question.span()));
      }
    }
    byte[] bytes = Json.write(answer).getBytes(UTF_8);
    return bytes.length <= settings.recordBytes() - InputRecord.OVERHEAD_BYTES
        ? bytes
        : Json.write(Json.object("format", JsonVersion.JSON, "too_large", bytes.length))
            .getBytes(UTF_8);
  }

  private List<Object> blocks(String key, Learner learner, History.Span span) {
    // What is stored at or after the open block belongs to a retired learner of the same name.
    if (learner.block() == 1) {
      return List.of();
    }
    int most = Math.max(1, MOST_AMOUNTS / learner.spec().items().size());
    List<Object> blocks = new ArrayList<>();
    for (History.Entry entry : History.read(history, key, span.atMost(most))) {
      ClosedBlock block = entry.block();
      Items items = learner.itemsOf(block.revision());
      blocks.add(
          Json.object(
              "block", block.block(),
              "revision", block.revision(),
              "closed", entry.time(),
              "events", block.events(),
              "earned", block.earned(),
              "amounts", items == null ? null : items.label(block.plan())));
    }
    return blocks;
  }

  private static Map<String, @Nullable Object> describe(Network network) {
    Items agents = network.graph().agents();
    List<List<Integer>> edges = new ArrayList<>();
    for (int a = 0; a < agents.size(); a++) {
      for (String neighbour : network.graph().neighbours(agents.name(a)).keySet()) {
        if (a < agents.indexOf(neighbour)) {
          edges.add(List.of(a, agents.indexOf(neighbour)));
        }
      }
    }
    return Json.object(
        "mode",
        network.sync() ? "sync" : "async",
        "agents",
        agents.names(),
        "edges",
        edges,
        "remote",
        network.remote());
  }
}
