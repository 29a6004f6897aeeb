package dev.pobga.cli;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Text;
import dev.pobga.logs.internal.events.EventSource;
import dev.pobga.logs.internal.topic.RecordTopic;
import dev.pobga.logs.internal.topic.TopicEvents;
import dev.pobga.logs.internal.topic.TopicRange;
import dev.pobga.spec.internal.SpecFile;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Which of a topic's records a command takes. */
final class TopicOptions {
  @Option(
      names = "--key",
      paramLabel = "LEARNER",
      description = "With topic: or journal:, whose events to take (default: the spec's learner).")
  private @Nullable String key;

  @Option(
      names = "--from",
      paramLabel = "TIME|OFFSET",
      description = "Start there, as in 2026-03-01, 2026-03-01T09:30Z or 1500.")
  private @Nullable String from;

  @Option(names = "--to", paramLabel = "TIME|OFFSET", description = "Stop before that.")
  private @Nullable String to;

  /** The log's events if it is a topic or journal; null if it is a file. */
  @Nullable EventSource events(SpecFile spec, String log, KafkaOptions kafka) {
    if (TopicEvents.isNamedBy(log)) {

      return TopicEvents.of(
          kafka.orLocal(), spec, log, key == null ? spec.learner() : key, range());
    }
    if (key != null || from != null || to != null) {
      throw new InvalidInputException(
          "--key, --from and --to are for topic: and journal:. Remove them.");
    }
    return null;
  }

  /** The topic that the log is, if that is in the user's own schema. */
  @Nullable RecordTopic records(SpecFile spec, String log, KafkaOptions kafka) {
    RecordTopic topic = RecordTopic.foreign(kafka.orLocal(), spec, log, range());
    if (topic != null && key != null) {
      throw new InvalidInputException(
          "--key is for pobga's own events. Choose this topic's records with source.where.");
    }
    return topic;
  }

  private TopicRange range() {
    return new TopicRange(offset(from), offset(to), time(from, "--from"), time(to, "--to"));
  }

  /** The learner whose whole journal is to be verified. */
  String audited(SpecFile spec, String log) {
    if (!log.startsWith(TopicEvents.JOURNAL) || from != null || to != null) {
      throw new InvalidInputException(
          "--verify checks a whole journal. Give 'journal:' as the log, and no range.");
    }
    String named = log.substring(TopicEvents.JOURNAL.length());
    return !named.isEmpty() ? named : key == null ? spec.learner() : key;
  }

  private static @Nullable Long offset(@Nullable String bound) {
    return bound != null && bound.matches("\\d{1,18}") ? Long.valueOf(bound) : null;
  }

  private static @Nullable Instant time(@Nullable String bound, String option) {
    if (bound == null || offset(bound) != null) {
      return null;
    }
    String text =
        bound.replace(' ', 'T') + (bound.length() <= "2026-03-01".length() ? "T00:00" : "");
    try {
      return text.matches(".*T.*[Z+-].*")
          ? OffsetDateTime.parse(text).toInstant()
          : LocalDateTime.parse(text).toInstant(ZoneOffset.UTC);
    } catch (DateTimeException e) {
      throw new InvalidInputException(
          "%s is %s. Give an offset, or a time such as 2026-03-01 or 2026-03-01T09:30+01:00."
              .formatted(option, Text.quote(bound)),
          e);
    }
  }
}
