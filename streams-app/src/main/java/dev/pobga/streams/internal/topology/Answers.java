package dev.pobga.streams.internal.topology;

import static java.util.Objects.requireNonNull;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Items;
import dev.pobga.core.internal.learner.ClosedBlock;
import dev.pobga.core.internal.learner.Learner;
import dev.pobga.core.internal.network.Network;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.schemas.internal.JsonVersion;
import dev.pobga.schemas.internal.wire.PublishedDecision;
import dev.pobga.streams.internal.Settings;
import dev.pobga.streams.internal.query.Answer;
import dev.pobga.streams.internal.query.Question;
import dev.pobga.streams.internal.state.History;
import dev.pobga.streams.internal.state.InputRecord;
import java.util.ArrayList;
import java.util.List;
import org.apache.kafka.streams.state.ReadOnlyWindowStore;

/** An owner's answers to {@link Question}s, as JSON. Answering changes nothing. */
record Answers(Settings settings, ReadOnlyWindowStore<String, byte[]> history) {
  /** An answer holds about this many of a history's amounts at most. */
  private static final int MOST_AMOUNTS = 20_000;

  byte[] to(Question question, KeyProcessor processor, long now) {
    Answer answer;
    try {
      answer = answer(question, processor, now);
    } catch (Throwable e) {
      // Reading a decision runs the learner's plug-ins.
      answer =
          refusal(
              question,
              processor,
              "this learner failed with " + LearnerFailure.of(e).reason(),
              now);
    }
    return answer.encode(settings.recordBytes() - InputRecord.OVERHEAD_BYTES);
  }

  private static Answer refusal(
      Question question, KeyProcessor processor, String reason, long now) {
    String spec =
        question.subject() == Question.Subject.SPEC ? processor.lifecycle().storedJson() : null;
    return new Answer(
        JsonVersion.JSON, processor.status(now), null, spec, null, null, null, null, null, reason);
  }

  private Answer answer(Question question, KeyProcessor processor, long now) {
    LearnerLifecycle lifecycle = processor.lifecycle();
    Spec spec = lifecycle.spec();
    Learner learner = lifecycle.learner();
    if (spec == null && lifecycle.hasSpec()) {
      return refusal(
          question, processor, "this learner is set aside, as " + lifecycle.problem(), now);
    }
    Question.Subject subject = question.subject();
    if (learner != null
        && learner.isCatchingUp()
        && (subject == Question.Subject.DECISION
            || subject == Question.Subject.ROUNDS
            || subject.namesRound())) {
      return refusal(
          question,
          processor,
          "this learner is catching up with its source, and has no plan until it has.",
          now);
    }
    PublishedDecision forRound = null;
    String refusal = null;
    if (learner != null && subject.namesRound()) {
      RoundDecisions decisions = new RoundDecisions(learner, lifecycle::decision);
      try {
        forRound =
            subject == Question.Subject.PLAN
                ? decisions.whatIf(question.about(), now)
                : decisions.fixed(question.about());
      } catch (InvalidInputException e) {
        refusal = e.getMessage();
      }
    }
    return new Answer(
        JsonVersion.JSON,
        processor.status(now),
        spec == null ? null : spec.feedback().topic(),
        subject == Question.Subject.SPEC ? lifecycle.storedJson() : null,
        spec != null && learner == null ? describe(requireNonNull(spec.network())) : null,
        learner != null && subject == Question.Subject.DECISION ? lifecycle.decision() : null,
        learner != null && subject == Question.Subject.HISTORY
            ? blocks(processor.key(), learner, question.span())
            : null,
        learner != null && subject == Question.Subject.ROUNDS
            ? RoundAnswers.of(history, processor.key(), learner, question.span().limit())
            : null,
        forRound,
        refusal);
  }

  private List<Answer.Block> blocks(String key, Learner learner, History.Span span) {
    // What is stored at or after the open block belongs to a retired learner of the same name.
    if (learner.block() == 1) {
      return List.of();
    }
    int most = Math.max(1, MOST_AMOUNTS / learner.spec().items().size());
    List<Answer.Block> blocks = new ArrayList<>();
    for (History.Entry entry : History.read(history, key, span.atMost(most))) {
      ClosedBlock block = entry.block();
      Items items = learner.itemsOf(block.revision());
      blocks.add(
          new Answer.Block(
              block.block(),
              block.revision(),
              block.decided(),
              entry.time(),
              block.events(),
              block.earned(),
              items == null ? null : items.label(block.plan())));
    }
    return blocks;
  }

  private static Answer.NetworkGraph describe(Network network) {
    Items agents = network.graph().agents();
    List<List<Integer>> edges = new ArrayList<>();
    for (int a = 0; a < agents.size(); a++) {
      for (String neighbour : network.graph().neighbours(agents.name(a)).keySet()) {
        if (a < agents.indexOf(neighbour)) {
          edges.add(List.of(a, agents.indexOf(neighbour)));
        }
      }
    }
    return new Answer.NetworkGraph(
        network.sync() ? "sync" : "async", agents.names(), edges, network.remote());
  }
}
