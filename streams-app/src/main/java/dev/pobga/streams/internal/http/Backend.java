package dev.pobga.streams.internal.http;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Text;
import dev.pobga.core.internal.network.Network;
import dev.pobga.schemas.internal.kafka.Cluster;
import dev.pobga.spec.internal.json.Fields;
import dev.pobga.streams.internal.Settings;
import dev.pobga.streams.internal.query.Lag;
import dev.pobga.streams.internal.query.Question;
import dev.pobga.streams.internal.query.QuestionClient;
import dev.pobga.streams.internal.query.RecordSender;
import dev.pobga.streams.internal.query.RequestDeadline;
import dev.pobga.streams.internal.query.RequestFailure;
import dev.pobga.streams.internal.query.StatusCache;
import dev.pobga.streams.internal.state.History;
import io.javalin.http.HttpStatus;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/** What the routes reach Kafka with. */
record Backend(
    Settings settings, RecordSender post, QuestionClient inquiries, StatusCache board, Lag lag)
    implements AutoCloseable {
  static Backend on(Cluster cluster, Settings settings) {
    RecordSender post = new RecordSender(cluster, settings);
    return new Backend(
        settings,
        post,
        new QuestionClient(cluster, post),
        new StatusCache(cluster),
        new Lag(cluster, settings));
  }

  /** The owner's answer, whether or not the key has a spec. */
  Fields ask(String key, Question.Subject subject, RequestDeadline patience) {
    return ask(key, subject, History.Span.last(1), patience);
  }

  private Fields ask(
      String key, Question.Subject subject, History.Span span, RequestDeadline patience) {
    return patience.await(inquiries.ask(key, subject, span, patience), QuestionClient.UNANSWERED);
  }

  Fields find(String key, Question.Subject subject) {
    return find(key, subject, History.Span.last(1), Backend::hasSpec);
  }

  /**
   * The owner's answer, or 404. That needs its word that there is none, with no spec on the way.
   */
  Fields find(String key, Question.Subject subject, History.Span span, Predicate<Fields> exists) {
    RequestDeadline patience = new RequestDeadline();
    Fields answer = ask(key, subject, span, patience);
    if (!exists.test(answer)) {
      lag.awaitSpecs(patience);
      answer = ask(key, subject, span, patience);
    }
    if (exists.test(answer)) {
      return answer;
    }
    String learner = Network.learnerOf(key);
    Fields hub =
        learner.equals(key) || learner.isEmpty()
            ? answer
            : ask(learner, Question.Subject.DECISION, patience);
    if (!hub.has("network")) {
      throw new RequestFailure(
          HttpStatus.NOT_FOUND,
          "there is no learner %s. GET /v1/learners lists them, and PUT /v1/learners/{name} creates one."
              .formatted(Text.quote(key)));
    }
    Fields network = hub.object("network");
    List<String> here = new ArrayList<>(network.texts("agents"));
    here.removeAll(network.object("remote").map().keySet());
    if (here.contains(Network.agentOf(key))) {
      throw RequestFailure.notNow("this agent is about to start.");
    }
    throw new RequestFailure(
        HttpStatus.NOT_FOUND,
        "this deployment runs no agent %s. %s"
            .formatted(Text.quote(key), Text.suggest(Network.agentOf(key), here)));
  }

  static boolean hasSpec(Fields answer) {
    return answer.has("feedback");
  }

  /** Refuses a network's own name, where one of its agents is meant. */
  static Fields ofLearner(String key, Fields answer) {
    if (answer.has("network")) {
      throw new InvalidInputException(
          "%s is a network. Name one of its agents, as in %s."
              .formatted(
                  Text.quote(key),
                  Text.quote(Network.key(key, answer.object("network").texts("agents").get(0)))));
    }
    return answer;
  }

  @Override
  public void close() {
    inquiries.close();
    board.close();
    lag.close();
    post.close();
  }
}
