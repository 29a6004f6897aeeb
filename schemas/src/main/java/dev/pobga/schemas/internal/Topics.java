package dev.pobga.schemas.internal;

import static java.util.Objects.requireNonNull;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Text;
import dev.pobga.core.internal.spec.FeedbackKind;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.kafka.common.utils.Utils;

/** The names of one deployment's topics. */
public final class Topics {
  public static final String DEFAULT_PREFIX = "pobga";

  /**
   * The record size that pobga asks for on its own topics: room for the largest spec's decision. A
   * cluster may give less.
   */
  public static final int MAX_RECORD_BYTES = 16 << 20;

  /** The store of everything that can change a plan. */
  public static final String STATE_STORE = "state";

  /** The window store of closed blocks. */
  public static final String HISTORY_STORE = "history";

  /** How long closed blocks are kept. */
  public static final Duration HISTORY_KEPT = Duration.ofDays(7);

  /**
   * On a rerouted record whose value is an input as it stands, the topic that such inputs go to.
   */
  public static final String TOPIC_HEADER = "pobga.topic";

  /**
   * Marks a record of the specs topic that is there for readers, as its learner got it by another
   * way.
   */
  public static final String COPY_HEADER = "pobga.copy";

  private final String prefix;

  // Every record's topic is compared with these, so they are made once.
  private final String specs;
  private final String rerouted;
  private final String consensus;
  private final String questions;
  private final String outlooks;
  private final String controls;
  private final Set<String> lacking;
  private final Map<FeedbackKind, String> feedback = new EnumMap<>(FeedbackKind.class);

  /** The prefix starts every name, and is also the Streams application id. */
  public Topics(String prefix) {
    this(prefix, Set.of());
  }

  private Topics(String prefix, Set<String> lacking) {
    if (!prefix.matches("[A-Za-z0-9][A-Za-z0-9._-]{0,99}")) {
      throw new InvalidInputException(
          "the prefix %s cannot start a topic's name. Use up to 100 letters, digits, '.', '_' or '-'."
              .formatted(Text.quote(prefix)));
    }
    this.prefix = prefix;
    specs = prefix + ".specs";
    rerouted = prefix + ".rerouted";
    consensus = prefix + ".consensus";
    questions = prefix + ".questions";
    outlooks = prefix + ".outlooks";
    controls = prefix + ".controls";
    this.lacking = lacking;
    for (FeedbackKind kind : FeedbackKind.values()) {
      feedback.put(kind, prefix + "." + kind.topic());
    }
  }

  public String prefix() {
    return prefix;
  }

  public String specs() {
    return specs;
  }

  public String feedback(FeedbackKind kind) {
    return requireNonNull(feedback.get(kind));
  }

  public List<String> feedback() {
    return Arrays.stream(FeedbackKind.values()).map(this::feedback).distinct().toList();
  }

  public String outlooks() {
    return outlooks;
  }

  public String controls() {
    return controls;
  }

  /**
   * The inputs that the first release lacks. A service that has only its rights runs without them.
   */
  public List<String> optional() {
    return List.of(outlooks, controls);
  }

  /** These topics for a service that may not create or read some of the {@link #optional} ones. */
  public Topics without(Set<String> refused) {
    return new Topics(prefix, Set.copyOf(refused));
  }

  public boolean reads(String topic) {
    return !lacking.contains(topic);
  }

  /** What a user is told where {@link #reads} is false. */
  public String whyNot(String topic) {
    return "the service may not create or read the topic %s, and so takes no %s. Create it with the partition count of %s, allow the service to read and write it, and restart the service"
        .formatted(topic, topic.substring(prefix.length() + 1), specs);
  }

  /** The inputs that users write to: specs, outlooks, controls and feedback. */
  public List<String> userInputs() {
    return Stream.concat(
            Stream.of(specs, outlooks, controls).filter(this::reads), feedback().stream())
        .toList();
  }

  public String decisions() {
    return prefix + ".decisions";
  }

  public String rejected() {
    return prefix + ".rejected";
  }

  public String journal() {
    return prefix + ".journal";
  }

  /** Says how many partitions own learners. */
  public String layout() {
    return prefix + ".layout";
  }

  public String status() {
    return prefix + ".status";
  }

  /** Carries records from the partition where they arrived to the one that owns their key. */
  public String rerouted() {
    return rerouted;
  }

  public String consensus() {
    return consensus;
  }

  /** Holds states for agents of other deployments until the relay has delivered them. */
  public String outbound() {
    return prefix + ".outbound";
  }

  /** What the service reads. These must have equal partition counts. */
  public List<String> inputs() {
    return Stream.concat(Stream.of(rerouted(), consensus(), questions()), userInputs().stream())
        .toList();
  }

  /** What the service only writes. */
  public List<String> outputs() {
    return List.of(decisions(), rejected(), status(), outbound(), journal(), layout(), answers());
  }

  /** The topics that back the stores, under the names that Streams gives them. */
  public List<String> changelogs() {
    return Stream.of(STATE_STORE, HISTORY_STORE).map(this::changelog).toList();
  }

  public String changelog(String store) {
    return prefix + "-" + store + "-changelog";
  }

  /** The partition that owns a key: the Java producer's choice. */
  public static int partitionOf(byte[] key, int partitions) {
    return Utils.toPositive(Utils.murmur2(key)) % partitions;
  }

  /** Carries the HTTP API's questions to the partition that owns their key. */
  public String questions() {
    return questions;
  }

  public String answers() {
    return prefix + ".answers";
  }

  /** Holds the state of the readers of sources. Only a service that has a source makes it. */
  public String sources() {
    return prefix + ".sources";
  }

  /** The consumer group, and the transactional id, of the reader of one spec's sources. */
  public String sourceGroup(String learner) {
    return prefix + "-source-" + URLEncoder.encode(learner, StandardCharsets.UTF_8);
  }

  public boolean isOwn(String topic) {
    return Stream.of(inputs(), outputs(), changelogs(), optional(), List.of(sources()))
        .anyMatch(each -> each.contains(topic));
  }
}
