package dev.pobga.streams.internal.http;

import static java.util.Objects.requireNonNull;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Text;
import dev.pobga.core.internal.network.Network;
import dev.pobga.schemas.internal.kafka.Cluster;
import dev.pobga.schemas.internal.wire.Records;
import dev.pobga.schemas.internal.wire.Status;
import dev.pobga.streams.internal.Settings;
import dev.pobga.streams.internal.query.Answer;
import dev.pobga.streams.internal.query.Lag;
import dev.pobga.streams.internal.query.Question;
import dev.pobga.streams.internal.query.QuestionClient;
import dev.pobga.streams.internal.query.RecordSender;
import dev.pobga.streams.internal.query.RequestDeadline;
import dev.pobga.streams.internal.query.RequestFailure;
import dev.pobga.streams.internal.query.StatusCache;
import dev.pobga.streams.internal.state.History;
import io.javalin.http.HttpStatus;
import java.util.List;
import java.util.function.Predicate;

/** What the routes reach Kafka with. */
record Backend(
    Cluster cluster,
    Settings settings,
    RecordSender sender,
    QuestionClient questions,
    StatusCache statuses,
    Lag lag,
    Subscribers subscribers)
    implements AutoCloseable {
  static Backend on(Cluster cluster, Settings settings) {
    RecordSender sender = new RecordSender(cluster, settings);
    StatusCache statuses = new StatusCache(cluster);
    return new Backend(
        cluster,
        settings,
        sender,
        new QuestionClient(cluster, sender),
        statuses,
        new Lag(cluster, settings, statuses.totals()),
        new Subscribers());
  }

  /** The owner's answer, whether or not the key has a spec. */
  Answer ask(String key, Question.Subject subject, RequestDeadline deadline) {
    return ask(key, subject, History.Span.last(1), "", deadline);
  }

  private Answer ask(
      String key,
      Question.Subject subject,
      History.Span span,
      String about,
      RequestDeadline deadline) {
    return deadline.await(
        questions.ask(key, subject, span, about, deadline), QuestionClient.UNANSWERED);
  }

  Answer find(String key, Question.Subject subject) {
    return find(key, subject, History.Span.last(1), Answer::hasSpec);
  }

  /**
   * The owner's answer, or 404. That needs the owner to say that there is none, with no spec on the
   * way.
   */
  Answer find(String key, Question.Subject subject, History.Span span, Predicate<Answer> exists) {
    return find(key, subject, span, "", exists);
  }

  private Answer find(
      String key,
      Question.Subject subject,
      History.Span span,
      String about,
      Predicate<Answer> exists) {
    RequestDeadline deadline = new RequestDeadline();
    Answer answer = ask(key, subject, span, about, deadline);
    if (!exists.test(answer)) {
      lag.awaitSpecs(deadline);
      answer = ask(key, subject, span, about, deadline);
    }
    if (exists.test(answer)) {
      return answer;
    }
    if (answer.status() != null && answer.status().state().equals(Status.STARTING)) {
      throw RequestFailure.notNow("this learner is about to start.");
    }
    String learner = Network.learnerOf(key);
    Answer parent =
        learner.equals(key) || learner.isEmpty()
            ? answer
            : ask(learner, Question.Subject.DECISION, deadline);
    if (parent.network() == null) {
      throw new RequestFailure(
          HttpStatus.NOT_FOUND,
          "there is no learner %s. GET /v1/learners lists them, and PUT /v1/learners/{name} creates one."
              .formatted(Text.quote(key)));
    }
    List<String> here = parent.network().localAgents();
    if (here.contains(Network.agentOf(key))) {
      throw RequestFailure.notNow("this agent is about to start.");
    }
    throw new RequestFailure(
        HttpStatus.NOT_FOUND,
        "this deployment runs no agent %s. %s"
            .formatted(Text.quote(key), Text.suggest(Network.agentOf(key), here)));
  }

  /** The decision for a round as JSON, or a failure with this status and the owner's reason. */
  byte[] decisionFor(String key, Question.Subject subject, String about, HttpStatus otherwise) {
    Answer answer =
        ofLearner(key, find(key, subject, History.Span.last(1), about, Answer::hasSpec));
    if (answer.forRound() == null) {
      throw new RequestFailure(otherwise, requireNonNull(answer.refusal()));
    }
    return Records.jsonBytes(answer.forRound());
  }

  /** Refuses a network's own name, where one of its agents is meant. */
  static Answer ofLearner(String key, Answer answer) {
    if (answer.hasFailed()) {
      String reason = requireNonNull(answer.refusal());
      Status status = answer.status();
      throw status != null && status.state().equals(Status.CATCHING_UP)
          ? RequestFailure.notNow(reason)
          : new RequestFailure(HttpStatus.CONFLICT, reason);
    }
    if (answer.network() != null) {
      throw new InvalidInputException(
          "%s is a network. Name one of its agents, as in %s."
              .formatted(
                  Text.quote(key), Text.quote(Network.key(key, answer.network().agents().get(0)))));
    }
    return answer;
  }

  @Override
  public void close() {
    subscribers.close();
    questions.close();
    statuses.close();
    lag.close();
    sender.close();
  }
}
