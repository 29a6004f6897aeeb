package dev.pobga.client;

import dev.pobga.core.internal.spec.FeedbackKind;
import dev.pobga.producers.internal.kafka.DecisionReader;
import dev.pobga.producers.internal.kafka.Sender;
import dev.pobga.schemas.internal.Topics;
import dev.pobga.schemas.internal.kafka.Cluster;
import dev.pobga.schemas.internal.kafka.ConfigProviders;
import dev.pobga.spec.internal.SpecFile;
import dev.pobga.spec.internal.json.OutlookFields;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * A connection to one deployment's topics. Thread-safe. Sends are asynchronous: {@link #flush} and
 * {@link #close} wait for Kafka to have them, and a failed one is thrown by the next call. They
 * also throw if any send has failed since this thread began to send, even if another call has
 * thrown it.
 */
public final class PobgaClient implements AutoCloseable {
  private final Cluster cluster;
  private final Sender sender;

  private PobgaClient(Cluster cluster) {
    this.cluster = cluster;
    this.sender = new Sender(cluster);
  }

  /** Connects to the deployment with the default prefix, creating any missing topics. */
  public static PobgaClient connect(String bootstrapServers) {
    return new PobgaClient(Cluster.at(bootstrapServers, Topics.DEFAULT_PREFIX));
  }

  /** Connects with any Kafka client settings, which must include {@code bootstrap.servers}. */
  public static PobgaClient connect(Map<String, String> kafkaSettings, String prefix) {
    return new PobgaClient(new Cluster(ConfigProviders.resolve(kafkaSettings), new Topics(prefix)));
  }

  /**
   * Creates or changes a learner.
   *
   * @param spec YAML or JSON text
   * @throws dev.pobga.core.InvalidInputException if the spec is not valid
   */
  public void apply(String spec) {
    sender.apply(SpecFile.parse("spec", spec).refusingSources());
  }

  /** Retires a learner, and forgets what it learnt. */
  public void delete(String learner) {
    sender.delete(learner);
  }

  /** Sends one round's numbers for the spec's reward model. */
  public void sendObservation(String learner, Feedback feedback) {
    sender.send(learner, FeedbackKind.OBSERVATIONS, feedback.event());
  }

  /** Sends the gradient of your own model at a decision's probe. */
  public void sendGradient(String learner, Feedback feedback) {
    sender.send(learner, FeedbackKind.GRADIENTS, feedback.event());
  }

  /** Sends what some or all of the items earned, or a {@link Feedback#ofTotal total}. */
  public void sendRewards(String learner, Feedback feedback) {
    sender.send(learner, FeedbackKind.REWARDS, feedback.event());
  }

  /**
   * Says what is known about a round before it starts. An outlook that the learner cannot meet goes
   * to the rejected topic with the reason.
   */
  public void sendOutlook(String learner, Outlook outlook) {
    sender.send(learner, OutlookFields.read(outlook.json()));
  }

  /** The decision in force, if the learner exists. */
  public Optional<Decision> decision(String learner) {
    try (DecisionFeed feed = follow(learner)) {
      return feed.next(Duration.ZERO);
    }
  }

  /** These learners' decisions in force, and then each new one. Close the feed after use. */
  public DecisionFeed follow(String... learners) {
    return new DecisionFeed(DecisionReader.fromLatest(cluster, List.of(learners)));
  }

  public void flush() {
    sender.flush();
  }

  @Override
  public void close() {
    sender.close();
  }
}
